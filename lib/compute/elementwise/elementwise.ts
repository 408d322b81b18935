// How a ufunc call broadcasts and runs.
import type { MapOp } from '../../../types/addon.js';
import { addon } from '../../addon/binary.js';
import { LONGEST_SHORT_RUN, mapShortWithNumber, ShortOutcome } from '../../addon/short-calls.js';
import { ownView, toTarget } from '../../args/arrays.js';
import { wrap } from '../../args/brand.js';
import {
  checkNumeric,
  toBoolView,
  toOperand,
  toView,
  viewOfOperand,
  type Operand,
} from '../../args/operands.js';
import { checkCast, NO_OPTIONS, optionalDType, toCasting, type Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { allocate, allocateZeros } from '../../memory/allocate.js';
import { asDType } from '../../memory/copying.js';
import { canBeInvalid, checkCastInputs } from '../../memory/invalid-casts.js';
import {
  BOOL,
  FLOAT16,
  FLOAT64,
  isInteger,
  isTime,
  Kind,
  promote,
  type DTypeInfo,
} from '../../view/dtypes.js';
import { isScalar, readElement } from '../../view/elements.js';
import { fitsInteger } from '../../view/exactness.js';
import { broadcastShapes, endsWithShape } from '../../view/reshaping.js';
import { isFortran, NO_AXES, sameShape, type View } from '../../view/view.js';
import { defer, defers } from './deferred.js';
import { foldAll } from '../numeric/fold-all.js';
import { mapTimes, toOperandPair } from '../times/time-arithmetic.js';
import { comparedAs, planOf, type Ufunc, type UfuncPlan } from './ufunc-plans.js';
import { mapWithWrapWarning, warnOfWrap, wrapReporter } from './wrap-warning.js';
import * as engine from '../../addon/engine.js';

/** A new result is in Fortran order if every input of its shape is, which spares a transposition. */
export function prefersFortran(shape: readonly number[], a: View, b = a, c = a): boolean {
  if (shape.length < 2 || (a.packed && b.packed && c.packed)) return false;
  const whole = [a, b, c].filter((input) => sameShape(input.shape, shape));
  return whole.length > 0 && whole.every(isFortran);
}

/** Compares two arrays into a new mask, for other functions' own use. */
export function compare(op: MapOp, a: View, b: View): View {
  if (isTime(a.dtype) || isTime(b.dtype)) return mapTimes(op, [a, b]);
  const [first, second] = comparedAs(a, b, promote(a.dtype, b.dtype));
  return engine.map(
    op,
    first,
    allocate(broadcastShapes(a.shape, b.shape, 'b'), BOOL),
    [a, b],
    undefined,
    second,
  );
}

const IN_FLOAT64: UfuncPlan = {
  work: FLOAT64,
  first: FLOAT64,
  second: FLOAT64,
  result: BOOL,
  checkedCode: undefined,
  comparesIntegers: false,
  isOfTimes: false,
};

function isBeyond(operand: Operand | undefined, work: DTypeInfo): boolean {
  return (typeof operand === 'number' || typeof operand === 'bigint') && !fitsInteger(operand, work);
}

function toUfuncTarget(options: Options, dtype: DTypeInfo): View {
  const target = toTarget(options.out, 'out');
  if (target.dtype !== dtype)
    checkCast(
      dtype,
      isTime(dtype) && isTime(target.dtype) ? target.dtype : checkNumeric(target.dtype, 'out'),
      toCasting(options.casting),
      'out',
    );
  return target;
}

function checkTargetShape(target: View, shape: readonly number[]): View {
  if (sameShape(broadcastShapes(target.shape, shape, 'out'), target.shape)) return target;
  throw new ValueError(expected('out', `shape ${formatShape(shape)}`, formatShape(target.shape)));
}

export function checkExponents({ op }: Ufunc, work: DTypeInfo, exponents: View): void {
  if (
    op === 'power' &&
    work.kind === Kind.Signed &&
    exponents.size > 0 &&
    Number(foldAll('min', exponents, work)) < 0
  )
    throw new ValueError(
      expected('x2', "no negative power of an integer (dtype: 'float64' allows one)", 'one'),
    );
}

function isTimeText(value: unknown): boolean {
  return (
    typeof value === 'string' || value === null || (Array.isArray(value) && typeof value[0] === 'string')
  );
}

function applyToTimes(ufunc: Ufunc, operands: Operand[], options: Options): unknown {
  const natural = mapTimes(ufunc.op, ufunc.swapped ? operands.reverse() : operands);
  const dtype = optionalDType(options.dtype) ?? natural.dtype;
  checkCast(natural.dtype, dtype, toCasting(options.casting), 'dtype');
  const mask = options.where === undefined ? undefined : toBoolView(options.where, 'where');
  const shape = broadcastShapes(natural.shape, mask?.shape ?? NO_AXES, 'where');
  if (options.out === undefined && !mask) return wrap(asDType(natural, dtype));
  const target =
    options.out === undefined
      ? allocateZeros(shape, dtype)
      : checkTargetShape(toUfuncTarget(options, dtype), shape);
  engine.map('copy', target.dtype, target, [asDType(natural, target.dtype)], mask);
  return options.out ?? wrap(target);
}

function deferUfunc(
  ufunc: Ufunc,
  plan: UfuncPlan,
  shape: readonly number[],
  inputs: View[],
  numberAt: number,
): View {
  const fortran = prefersFortran(shape, inputs[0], inputs[1]);
  const checked = plan.checkedCode === undefined ? undefined : wrapReporter(ufunc.op, plan.work, numberAt);
  if (checked) {
    const alone = (target: View): void => {
      if (!mapWithWrapWarning(ufunc.op, plan.work, target, inputs, numberAt, undefined))
        engine.map(ufunc.op, plan.work, target, inputs);
    };
    return defer(
      {
        op: addon.mapOps[checked],
        work: plan.work,
        secondWork: plan.work,
        inputs: [inputs[1 - numberAt], inputs[numberAt]],
        alone,
      },
      shape,
      plan.result,
      fortran,
    );
  }
  const [work, secondWork] = ufunc.swapped ? [plan.second, plan.first] : [plan.first, plan.second];
  return defer(
    { op: ufunc.code, work, secondWork, inputs: ufunc.swapped ? inputs.reverse() : inputs },
    shape,
    plan.result,
    fortran,
  );
}

function castResultInto(out: View, result: unknown, mask: View | undefined): void {
  engine.map('copy', out.dtype, out, [asDType(toView(result, 'out'), out.dtype)], mask);
}

/** `numberAt` is the input that was a JS number, if the plan may wrap. */
function runPlan(
  ufunc: Ufunc,
  plan: UfuncPlan,
  target: View,
  a: View,
  b: View | undefined,
  numberAt: number,
  mask: View | undefined,
): void {
  if (ufunc.swapped)
    engine.mapCoded(ufunc.code, plan.second, plan.first, target, b as View, a, undefined, mask);
  else if (
    plan.checkedCode === undefined ||
    !mapWithWrapWarning(ufunc.op, plan.work, target, [a, b as View], numberAt, mask)
  )
    engine.mapCoded(ufunc.code, plan.first, plan.second, target, a, b, undefined, mask);
}

function applyWithNumber(ufunc: Ufunc, a: View, value: number): View | undefined {
  const plan = planOf(ufunc, a, value, NO_OPTIONS);
  const { work } = plan;
  // The addon casts the number, which is right only if that is all that `toElement` would do.
  if (plan.isOfTimes || work === FLOAT16 || (isInteger(work) && !fitsInteger(value, work))) return undefined;
  const target = allocate(a.shape, plan.result);
  const outcome = mapShortWithNumber(
    plan.checkedCode ?? ufunc.code,
    work.code,
    target,
    a,
    value,
    ufunc.swapped,
  );
  if (outcome === ShortOutcome.Wrapped) warnOfWrap(ufunc.op, work, value);
  return outcome === ShortOutcome.Declined ? undefined : target;
}

/** The commonest call: a short array, alone or with a number or one that broadcasts to it. Undefined for any other. */
function applyShort(ufunc: Ufunc, a: View, x2: unknown): View | undefined {
  const { shape } = a;
  if (!a.packed || a.size > LONGEST_SHORT_RUN || !a.hasMemory() || defers(shape) || ufunc.op === 'power')
    return undefined;
  let b;
  if (ufunc.args.length > 1) {
    if (typeof x2 === 'number') return applyWithNumber(ufunc, a, x2);
    b = ownView(x2);
    if (b === undefined || !b.packed || !endsWithShape(shape, b.shape) || !b.hasMemory()) return undefined;
  }
  const plan = planOf(ufunc, a, b, NO_OPTIONS);
  if (plan.isOfTimes) return undefined;
  const target = allocate(shape, plan.result);
  runPlan(ufunc, plan, target, a, b, 1, undefined);
  return target;
}

/** `x2` is ignored by a ufunc of one argument. */
export function applyUfunc(ufunc: Ufunc, x1: unknown, x2: unknown, options: Options): unknown {
  const a = options === NO_OPTIONS ? ownView(x1) : undefined;
  const result = a && applyShort(ufunc, a, x2);
  return result ? wrap(result) : applyInGeneral(ufunc, x1, x2, options);
}

function applyInGeneral(ufunc: Ufunc, x1: unknown, x2: unknown, options: Options): unknown {
  const { args } = ufunc;
  if (isTimeText(x1) || isTimeText(x2))
    return applyToTimes(
      ufunc,
      args.length === 1 ? [toOperand(x1, args[0])] : toOperandPair(x1, x2, args),
      options,
    );
  let first = toOperand(x1, args[0]);
  let second = args.length === 1 ? undefined : toOperand(x2, args[1]);
  let plan = planOf(ufunc, first, second, options);
  if (plan.isOfTimes) return applyToTimes(ufunc, second === undefined ? [first] : [first, second], options);
  if (plan.comparesIntegers && isBeyond(first, plan.work) !== isBeyond(second, plan.work)) {
    // Every element is on the same side of such a scalar, as it is of an infinity.
    if (isBeyond(first, plan.work)) first = Math.sign(Number(first)) * Infinity;
    else second = Math.sign(Number(second)) * Infinity;
    plan = IN_FLOAT64;
  }
  const a = viewOfOperand(first, plan.work, args[0]);
  const b = second === undefined ? undefined : viewOfOperand(second, plan.work, args[1]);
  const hasOptions = options !== NO_OPTIONS;
  const givenOut = hasOptions ? options.out : undefined;
  const out = givenOut === undefined ? undefined : toUfuncTarget(options, plan.result);
  let shape = b === undefined ? a.shape : broadcastShapes(a.shape, b.shape, args[1]);

  const where = hasOptions ? options.where : undefined;
  const mask = where === undefined || where === true ? undefined : toBoolView(where, 'where');
  if (mask) shape = broadcastShapes(shape, mask.shape, 'where');
  if (hasOptions && options.casting === 'unsafe') {
    for (const input of b ? [a, b] : [a]) checkCastInputs(input, plan.work);
    if (out && canBeInvalid(plan.result, out.dtype)) {
      castResultInto(
        checkTargetShape(out, shape),
        applyUfunc(ufunc, x1, x2, { ...options, out: undefined }),
        mask,
      );
      return givenOut;
    }
  }
  if (b !== undefined) checkExponents(ufunc, plan.work, b);
  if (defers(shape) && givenOut === undefined && !mask)
    return wrap(deferUfunc(ufunc, plan, shape, b ? [a, b] : [a], typeof first === 'number' ? 0 : 1));
  let target;
  if (out) target = checkTargetShape(out, shape);
  else if (mask) target = allocateZeros(shape, plan.result, prefersFortran(shape, a, b));
  else target = allocate(shape, plan.result, prefersFortran(shape, a, b));

  runPlan(ufunc, plan, target, a, b, typeof first === 'number' ? 0 : 1, mask);

  if (givenOut !== undefined) return givenOut;
  const isLone = typeof first !== 'object' && typeof second !== 'object' && (!mask || isScalar(where));
  return isLone ? readElement(target, 0) : wrap(target);
}
