import type { Reduction } from '../../types/functions.js';
import type { ProdOptions, SumOptions } from '../../types/options.js';
import { toView } from '../args/operands.js';
import { NO_OPTIONS, optionalDType, type Options } from '../args/options.js';
import { allocate } from '../array/allocate.js';
import { asDType } from '../array/copying.js';
import { accumulatorOf, OBJECT, type DTypeInfo } from '../array/dtypes.js';
import type { View } from '../array/view.js';
import { define } from '../dispatch/define.js';
import { expected, formatShape, ValueError } from '../errors.js';
import { ACCURACY_OPTIONS, overflowError, toAccuracy } from './accuracy.js';
import { reduceObjects, type ObjectOp } from './objects.js';
import {
  deliver,
  foldInto,
  parseReducing,
  quickly,
  REDUCE_OPTIONS,
  targetOf,
  workBeside,
} from './reducing.js';

export const PROD_OPTIONS = [...REDUCE_OPTIONS, 'dtype', 'initial', 'where'];
export const SUM_OPTIONS = [...PROD_OPTIONS, ...ACCURACY_OPTIONS];

const PRECISIONS = ['pairwise', 'exact'] as const;

export function toInitial(value: unknown, work: DTypeInfo): View | undefined {
  if (value === undefined) return undefined;
  const initial = toView(value, 'initial', work);
  if (initial.shape.length > 0)
    throw new ValueError(expected('initial', 'a scalar', `shape ${formatShape(initial.shape)}`));
  return asDType(initial, work);
}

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
  return a.dtype === OBJECT && wanted ? asDType(a, wanted) : a;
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
  if (work === OBJECT) return deliver(call, reduceObjects(op, call, initial, skipsNan));
  if (accuracy !== 'checked') {
    const target = targetOf(call, work);
    foldInto(target, call, { op: accuracy === 'precise' ? 'exactSum' : op, work, skipsNan, initial });
    return deliver(call, target);
  }
  // Not straight into `out`, which an overflow must leave as it was.
  const target = allocate(call.shape, call.out && call.out.dtype !== OBJECT ? call.out.dtype : work);
  if (!foldInto(target, call, { op: 'checkedSum', work, skipsNan, initial }))
    throw overflowError(work, call.out?.dtype);
  return deliver(call, target);
}

function defineTotal<Signature>(name: string, op: ObjectOp, options: readonly string[]): Signature {
  const skipsNan = name !== op;
  const quick = quickly(op, accumulatorOf);
  return define<Signature>(
    { name, args: ['a'], options, bare: 'axis', relevant: ['a', 'out'], fallsBackToMethod: !skipsNan },
    (a: unknown, given: Options) =>
      (given === NO_OPTIONS && !skipsNan ? quick(a) : undefined) ?? total(op, skipsNan, a, given),
  );
}

/** The sum of the elements. Floats are added pairwise; integers widen to 64 bits. */
export const sum: Reduction<'sum', 'sum', SumOptions> = defineTotal('sum', 'sum', SUM_OPTIONS);

/** The product of the elements. */
export const prod: Reduction<'prod', 'sum', ProdOptions> = defineTotal('prod', 'prod', PROD_OPTIONS);

/** `sum`, with NaN as zero. */
export const nansum: Reduction<'nansum', 'sum', SumOptions> = defineTotal('nansum', 'sum', SUM_OPTIONS);

/** `prod`, with NaN as one. */
export const nanprod: Reduction<'nanprod', 'sum', ProdOptions> = defineTotal('nanprod', 'prod', PROD_OPTIONS);
