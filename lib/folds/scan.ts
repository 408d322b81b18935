import type { ScanOp } from '../../types/addon.js';
import type { NDArray } from '../../types/classes.js';
import { addon } from '../addon/binary.js';
import { runRoutine } from '../addon/routines.js';
import { toArrayResult, toOut } from '../args/arrays.js';
import { wrap } from '../args/brand.js';
import { checkNumeric, toView } from '../args/operands.js';
import { optionalDType, toFlag, type Options } from '../args/options.js';
import { typeError } from '../base/errors.js';
import { allocate, scalarView } from '../memory/allocate.js';
import { asDType, copyInto } from '../memory/copying.js';
import { canBeInvalid } from '../memory/invalid-casts.js';
import { checkAttached } from '../memory/disposal.js';
import { mapped, missingIn, retyped, setWhere, ticksOf } from '../memory/mapping.js';
import {
  BOOL,
  computedAs,
  FLOAT64,
  INT64,
  isInteger,
  isTime,
  Kind,
  OBJECT,
  UINT64,
  type DTypeInfo,
} from '../view/dtypes.js';
import { replaced, sliceAxis } from '../view/reshaping.js';
import { NAT } from '../view/times.js';
import { isFortran, type View } from '../view/view.js';
import { ACCURACY_OPTIONS, overflowError, toAccuracy, type Accuracy } from './accuracy.js';
import { toTerms } from './keyed-ops.js';
import { keyArguments, toGrouping, type Grouping } from './grouping.js';
import { scanObjects, type ObjectOp } from './object-arithmetic.js';
import { workBeside } from './reduce.js';
import { accumulatorFor, checkTimeTotal } from './totals.js';
import { checkOnlyDType } from '../compute/elementwise/ufunc-plans.js';
import * as engine from '../addon/engine.js';

export type FoldOp = Exclude<ScanOp, 'checkedSum' | 'compensatedSum'>;

export const CUMPROD_OPTIONS = ['axis', 'dtype', 'out', 'by'];
export const CUMSUM_OPTIONS = [...CUMPROD_OPTIONS, ...ACCURACY_OPTIONS];

export const PRECISIONS = ['sequential', 'compensated'] as const;

/** The dtype that a ufunc's `accumulate` or `reduceat` works in. */
export function workOf(op: FoldOp, a: View, dtype: unknown, out: View | undefined): DTypeInfo {
  if (op === 'sum' || op === 'prod') return accumulatorFor(a, dtype, out);
  if (isTime(a.dtype) && dtype === undefined && (op === 'min' || op === 'max')) return a.dtype;
  checkNumeric(a.dtype, 'a');
  if (op === 'min' || op === 'max')
    return checkNumeric(optionalDType(dtype) ?? (out ? workBeside(a.dtype, out.dtype) : a.dtype), 'dtype');
  checkOnlyDType(dtype, BOOL);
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

function scanOpOf(op: FoldOp, accuracy: Accuracy): ScanOp {
  return accuracy === 'plain' ? op : accuracy === 'checked' ? 'checkedSum' : 'compensatedSum';
}

/** The states of a lane's groups from one batch to the next, as native/engine/series/series.h has them. */
export type Carried = readonly [known: number, states: View | undefined];

export function scanGroups(
  op: FoldOp,
  accuracy: Accuracy,
  skipsNan: boolean,
  a: View,
  work: DTypeInfo,
  keys: Grouping,
  out: View | undefined,
  carried: Carried = [0, undefined],
): View {
  const numbers =
    skipsNan && a.dtype.kind === Kind.Float && work.kind !== Kind.Float
      ? mapped('replaceNan', a.dtype, a, Number(op === 'prod'))
      : a;
  // A term need not fit the dtype, as long as each total does.
  const terms =
    toTerms(numbers, work, accuracy === 'checked') ??
    toTerms(numbers, work === UINT64 ? INT64 : UINT64, true);
  const target = allocate(
    a.shape,
    accuracy === 'checked' && out && isInteger(out.dtype) ? out.dtype : work,
    isFortran(a),
  );
  if (
    terms &&
    runRoutine(
      'scanByKey',
      addon.scanOps[scanOpOf(op, accuracy)],
      computedAs(work).code,
      skipsNan,
      ...keyArguments(keys),
      target,
      terms,
      ...carried,
    )
  )
    return target;
  throw overflowError(work, out?.dtype);
}

function scanTimes(
  op: FoldOp,
  skipsNat: boolean,
  a: View,
  work: DTypeInfo,
  axis: number | undefined,
  { by, includeInitial }: Options,
): View {
  if (op !== 'min' && op !== 'max') checkTimeTotal(op, a, work);
  const run = (fold: FoldOp, terms: View, overflow?: string): View =>
    toView(runningFold(fold, false, terms, axis, { by, includeInitial, overflow }), 'a');
  const times = asDType(a, work);
  const gaps = missingIn(times);
  const results = run(
    op,
    gaps ? mapped('select', INT64, gaps, 0, ticksOf(times)) : ticksOf(times),
    op === 'sum' ? 'throw' : undefined,
  );
  return retyped(gaps && !skipsNat ? setWhere(results, run('sum', gaps), NAT) : results, work);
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

  const keys = options.by === undefined ? undefined : toGrouping(a, options, axis);
  if (keys && (lead > 0 || work === OBJECT))
    throw typeError(`by: it does not go with ${lead > 0 ? 'includeInitial' : 'dtype object'}`);
  if (isTime(work) || isTime(a.dtype))
    return toArrayResult(scanTimes(op, skipsNan, a, work, axis, options), out, options.out);
  if (keys) return toArrayResult(scanGroups(op, accuracy, skipsNan, a, work, keys, out), out, options.out);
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
    out && out.dtype !== OBJECT && !canBeInvalid(work, out.dtype)
      ? out
      : allocate(shape, work, axis !== undefined && isFortran(a));
  const target = lead > 0 ? sliceAxis(result, along, lead, length) : result;
  if (work === OBJECT) {
    copyInto(target, scanObjects(op as ObjectOp, a, axis, skipsNan), 'out');
  } else {
    const job = {
      op: scanOpOf(op, accuracy),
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
