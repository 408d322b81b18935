import type { ScanOp } from '../../types/addon.js';
import type { NDArray } from '../../types/classes.js';
import * as engine from '../addon/engine.js';
import { toArrayResult, toOut } from '../args/arrays.js';
import { wrap } from '../args/brand.js';
import { checkNumeric } from '../args/operands.js';
import { optionalDType, toFlag, type Options } from '../args/options.js';
import { allocate, scalarView } from '../memory/allocate.js';
import { copyInto } from '../memory/copying.js';
import { checkAttached } from '../memory/disposal.js';
import { BOOL, FLOAT64, OBJECT, type DTypeInfo } from '../view/dtypes.js';
import { replaced, sliceAxis } from '../view/reshaping.js';
import { isFortran, type View } from '../view/view.js';
import { ACCURACY_OPTIONS, overflowError, toAccuracy } from './accuracy.js';
import { scanObjects, type ObjectOp } from './object-arithmetic.js';
import { workBeside } from './reduce.js';
import { accumulatorFor } from './totals.js';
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

function sumShortRun({ memory, offset, size, shape }: View): NDArray {
  const result = allocate(shape, FLOAT64);
  const [terms, totals] = [memory.storage as Float64Array, result.memory.storage as Float64Array];
 const [from, to] = [memory.base + offset, result.memory.base];
  for (let i = 0, total = -0; i < size; i++) totals[to + i] = total += terms[from + i];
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
  return toArrayResult(result, out, options.out);
}
