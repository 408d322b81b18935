// Sums and products.

import { toView } from '../args/operands.js';
import { optionalDType, type Options } from '../args/options.js';
import { typeError } from '../base/errors.js';
import { allocate } from '../memory/allocate.js';
import { asDType } from '../memory/copying.js';
import { checkCastInputs } from '../memory/invalid-casts.js';
import { accumulatorOf, isTime, Kind, OBJECT, type DTypeInfo } from '../view/dtypes.js';
import type { View } from '../view/view.js';
import { ACCURACY_OPTIONS, overflowError, toAccuracy } from './accuracy.js';
import { checkMinCount } from './grouping.js';
import { reduceObjects, type ObjectOp } from './object-arithmetic.js';
import {
  foldInto,
  parseReducing,
  REDUCE_OPTIONS,
  targetOf,
  toInitial,
  toResult,
  workBeside,
} from './reduce.js';
import { sumOfTimes } from './time-folds.js';

export const PROD_OPTIONS = [...REDUCE_OPTIONS, 'dtype', 'initial', 'where'];

export const SUM_OPTIONS = [...PROD_OPTIONS, ...ACCURACY_OPTIONS];

export const PRECISIONS = ['pairwise', 'exact'] as const;

/** The dtype that a sum or a product works in. */
export function accumulatorFor(a: View, dtype: unknown, out: View | undefined): DTypeInfo {
  return optionalDType(dtype) ?? (out ? workBeside(a.dtype, out.dtype) : accumulatorOf(a.dtype));
}

/** A list that mixes bigints with numbers would be float64 on its way to a 64-bit integer. */
function readExactly(list: readonly unknown[], dtype: DTypeInfo): View {
  try {
    return toView(list, 'a', dtype);
  } catch {
    // A value does not fit, and is cast as an array's would be; any other fault comes up again.
    return toView(list, 'a');
  }
}

/** Reads an array that is about to be cast to `dtype`. Objects cannot be cast natively. */
export function toCastable(value: unknown, dtype: unknown): View {
  const wanted = optionalDType(dtype);
  if (wanted?.big && Array.isArray(value)) return readExactly(value, wanted);
  // A list of bigints may hold some beyond int64.
  const a = toView(value, 'a', wanted === OBJECT ? OBJECT : undefined);
  if (wanted) checkCastInputs(a, wanted);
  return a.dtype === OBJECT && wanted ? asDType(a, wanted) : a;
}

export function checkTimeTotal(op: string, a: View, work: DTypeInfo): void {
  if (op !== 'sum' || work.kind !== Kind.Timedelta || a.dtype.kind === Kind.Datetime)
    throw typeError(
      `a: a ${op === 'sum' ? 'sum' : 'product'} of ${a.dtype.name} as ${work.name} has no meaning`,
    );
}

/** The one implementation behind sum, prod, their nan forms, their methods and `reduce`. */
export function total(
  op: ObjectOp,
  skipsNan: boolean,
  value: unknown,
  options: Options,
  axis = options.axis,
): unknown {
  const call = parseReducing(toCastable(value, options.dtype), options, axis);
  const work = accumulatorFor(call.a, options.dtype, call.out);
  const accuracy = toAccuracy(options, work, PRECISIONS);
  const initial = toInitial(options.initial, work);
  if (isTime(call.a.dtype) || isTime(work)) {
    checkTimeTotal(op, call.a, work);
    checkMinCount(call.grouping, work);
    return toResult(call, sumOfTimes({ ...call, a: asDType(call.a, work) }, skipsNan, initial));
  }
  if (work === OBJECT && call.grouping)
    throw typeError('by and window are not supported for dtype object; astype converts it');
  if (work === OBJECT) return toResult(call, reduceObjects(op, call, initial, skipsNan));
  if (accuracy !== 'checked') {
    const target = targetOf(call, work);
    foldInto(target, call, { op: accuracy === 'precise' ? 'exactSum' : op, work, skipsNan, initial });
    return toResult(call, target);
  }
  // Not straight into `out`, which an overflow must leave as it was.
  const target = allocate(call.shape, call.out && call.out.dtype !== OBJECT ? call.out.dtype : work);
  if (!foldInto(target, call, { op: 'checkedSum', work, skipsNan, initial }))
    throw overflowError(work, call.out?.dtype);
  return toResult(call, target);
}
