import type { ScanOp } from '../../types/addon.js';
import type { Scan } from '../../types/functions.js';
import type { CumprodOptions, CumsumOptions, IncludeInitial } from '../../types/options.js';
import { toOut } from '../args/arrays.js';
import { isAbsent, toAxis } from '../args/axes.js';
import { checkNumeric } from '../args/operands.js';
import { optionalDType, toFlag, type Options } from '../args/options.js';
import { allocate } from '../array/allocate.js';
import { copyInto } from '../array/copying.js';
import { checkAttached } from '../array/disposal.js';
import { BOOL, FLOAT64, OBJECT, type DTypeInfo } from '../array/dtypes.js';
import { scalarView } from '../array/elements.js';
import { wrap, type NDArray } from '../array/ndarray.js';
import { padAxes, replaced, sliceAxis } from '../array/reshaping.js';
import { isFortran, type View } from '../array/view.js';
import { define } from '../dispatch/define.js';
import { expected, ValueError } from '../errors.js';
import * as engine from '../native/engine.js';
import { ACCURACY_OPTIONS, overflowError, toAccuracy } from './accuracy.js';
import { scanObjects, type ObjectOp } from './objects.js';
import { deliverArray, workBeside } from './reducing.js';
import { accumulatorFor, toCastable } from './sums.js';
import { checkBoolDType } from './truth.js';

export type FoldOp = Exclude<ScanOp, 'checkedSum' | 'compensatedSum'>;

export const CUMPROD_OPTIONS = ['axis', 'dtype', 'out'];
export const CUMSUM_OPTIONS = [...CUMPROD_OPTIONS, ...ACCURACY_OPTIONS];

const PRECISIONS = ['sequential', 'compensated'] as const;

/** The dtype that a ufunc's `accumulate` or `reduceat` works in. */
export function workOf(op: FoldOp, a: View, dtype: unknown, out: View | undefined): DTypeInfo {
  if (op === 'sum' || op === 'prod') return accumulatorFor(a, dtype, out);
  checkNumeric(a.dtype, 'a');
  if (op === 'min' || op === 'max')
    return checkNumeric(optionalDType(dtype) ?? (out ? workBeside(a.dtype, out.dtype) : a.dtype), 'dtype');
  checkBoolDType(dtype);
  return BOOL;
}

/** Up to here, a loop is over sooner than a native call is planned. */
const SHORT_RUN = 256;

function sumShortRun({ data, offset, size, shape }: View): NDArray {
  const result = allocate(shape, FLOAT64);
  const [terms, totals] = [data as Float64Array, result.data as Float64Array];
  for (let i = 0, total = -0; i < size; i++) totals[i] = total += terms[offset + i];
  return wrap(result);
}

/** The one implementation of every running result. With no axis it runs through all elements. */
export function runningFold(
  op: FoldOp,
  skipsNan: boolean,
  a: View,
  axis: number | undefined,
  options: Options,
): unknown {
  const along = axis ?? 0;
  const length = axis === undefined ? a.size : a.shape[axis];
  const lead = toFlag(options.includeInitial, 'includeInitial') ? 1 : 0;
  const shape =
    axis === undefined || lead > 0
      ? replaced(axis === undefined ? [0] : a.shape, along, length + lead)
      : a.shape;
  const out = toOut(options.out, shape);
  const work = workOf(op, a, options.dtype, out);
  const accuracy = toAccuracy(options, work, PRECISIONS);

  const isPlainSum = op === 'sum' && !skipsNan && accuracy === 'plain' && lead === 0 && !out;
  if (
    isPlainSum &&
    work === FLOAT64 &&
    a.dtype === FLOAT64 &&
    a.packed &&
    a.shape.length === 1 &&
    length <= SHORT_RUN
  )
    return sumShortRun(checkAttached(a, 'a'));

  const result =
    out && out.dtype !== OBJECT ? out : allocate(shape, work, axis !== undefined && isFortran(a));
  const target = lead > 0 ? sliceAxis(result, along, lead, length) : result;
  if (work === OBJECT) {
    copyInto(target, scanObjects(op as ObjectOp, a, axis, skipsNan), 'out');
  } else {
    const job = {
      op: accuracy === 'plain' ? op : accuracy === 'checked' ? 'checkedSum' : 'compensatedSum',
      work,
      skipsNan,
    } as const;
    // An overflow must leave `out` as it was, and `out` may be the input itself.
    const wouldOverflow =
      accuracy === 'checked' && result === out && !engine.scan(job, target, a, axis, true);
    if (wouldOverflow || !engine.scan(job, target, a, axis, false)) throw overflowError(work, out?.dtype);
  }
  if (lead > 0)
    copyInto(sliceAxis(result, along, 0, lead), scalarView(op === 'prod' ? 1 : 0, work, 'initial'));
  return deliverArray(result, out, options.out);
}

function defineScan<Signature>(name: string, op: ObjectOp): Signature {
  const skipsNan = name.startsWith('nan');
  const needsAxis = name.startsWith('cumulative');
  const options = [
    ...(op === 'sum' ? CUMSUM_OPTIONS : CUMPROD_OPTIONS),
    ...(needsAxis ? ['includeInitial'] : []),
  ];
  return define<Signature>(
    {
      name,
      args: ['a'],
      options,
      bare: 'axis',
      relevant: ['a', 'out'],
      fallsBackToMethod: !skipsNan && !needsAxis,
    },
    (value: unknown, given: Options) => {
      const a = padAxes(toCastable(value, given.dtype), 1);
      const { axis } = given;
      const ndim = a.shape.length;
      if (needsAxis && ndim > 1 && isAbsent(axis))
        throw new ValueError(expected('axis', `one for a ${ndim}-d array`, 'none'));
      return runningFold(
        op,
        skipsNan,
        a,
        isAbsent(axis) ? (ndim === 1 ? 0 : undefined) : toAxis(axis, ndim),
        given,
      );
    },
  );
}

/** The running total along an axis, or through all elements in C order. */
export const cumsum: Scan<'cumsum', 'sum', CumsumOptions> = defineScan('cumsum', 'sum');
/** The running product. */
export const cumprod: Scan<'cumprod', 'sum', CumprodOptions> = defineScan('cumprod', 'prod');
/** `cumsum`, with NaN as zero. */
export const nancumsum: Scan<'nancumsum', 'sum', CumsumOptions> = defineScan('nancumsum', 'sum');
/** `cumprod`, with NaN as one. */
export const nancumprod: Scan<'nancumprod', 'sum', CumprodOptions> = defineScan('nancumprod', 'prod');
/** `cumsum` that never flattens, and can start with a zero. */
export const cumulativeSum: Scan<'cumulativeSum', 'sum', CumsumOptions & IncludeInitial> = defineScan(
  'cumulativeSum',
  'sum',
);
/** `cumprod` that never flattens, and can start with a one. */
export const cumulativeProd: Scan<'cumulativeProd', 'sum', CumprodOptions & IncludeInitial> = defineScan(
  'cumulativeProd',
  'prod',
);
