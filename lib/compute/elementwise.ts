// How a ufunc call broadcasts and runs.
import type { MapOp } from '../../types/addon.js';
import * as engine from '../addon/engine.js';
import { toTarget } from '../args/arrays.js';
import { wrap } from '../args/brand.js';
import { checkNumeric, toBoolView, toOperand, viewOfOperand, type Operand } from '../args/operands.js';
import { checkCast, NO_OPTIONS, toCasting, type Options } from '../args/options.js';
import { expected, formatShape, ValueError } from '../base/errors.js';
import { allocate, allocateZeros } from '../memory/allocate.js';
import { BOOL, FLOAT64, promote, type DTypeInfo } from '../view/dtypes.js';
import { isScalar, readElement } from '../view/elements.js';
import { fitsInteger } from '../view/exactness.js';
import { broadcastShapes } from '../view/reshaping.js';
import { isFortran, sameShape, type View } from '../view/view.js';
import { comparedAs, planOf, type Ufunc, type UfuncPlan } from './ufunc-plans.js';
import { mapWithWrapWarning } from './wrap-warning.js';


/** A new result is in Fortran order if every input of its shape is, which spares a transposition. */
export function prefersFortran(shape: readonly number[], a: View, b = a, c = a): boolean {
  if (shape.length < 2 || (a.packed && b.packed && c.packed)) return false;
  const whole = [a, b, c].filter((input) => sameShape(input.shape, shape));
  return whole.length > 0 && whole.every(isFortran);
}

/** Compares two arrays into a new mask, for other functions' own use. */
export function compare(op: MapOp, a: View, b: View): View {
  const [first, second] = comparedAs(a, b, promote(a.dtype, b.dtype));
  return engine.map(op, first, allocate(broadcastShapes(a.shape, b.shape, 'b'), BOOL), [a, b], undefined, second);
}

const IN_FLOAT64: UfuncPlan = { work: FLOAT64, first: FLOAT64, second: FLOAT64, result: BOOL, mayWrap: false, comparesIntegers: false };

function isBeyond(operand: Operand | undefined, work: DTypeInfo): boolean {
  return (typeof operand === 'number' || typeof operand === 'bigint') && !fitsInteger(operand, work);
}

function toUfuncTarget(options: Options, dtype: DTypeInfo, shape: readonly number[]): View {
  const target = toTarget(options.out, 'out');
  if (target.dtype !== dtype) checkCast(dtype, checkNumeric(target.dtype, 'out'), toCasting(options.casting), 'out');
  if (sameShape(broadcastShapes(target.shape, shape, 'out'), target.shape)) return target;
  throw new ValueError(expected('out', `shape ${formatShape(shape)}`, formatShape(target.shape)));
}

/** `x2` is ignored by a ufunc of one argument. */
export function applyUfunc(ufunc: Ufunc, x1: unknown, x2: unknown, options: Options): unknown {
  const { args } = ufunc;
  let first = toOperand(x1, args[0]);
  let second = args.length === 1 ? undefined : toOperand(x2, args[1]);
  let plan = planOf(ufunc, first, second, options);
  if (plan.comparesIntegers && isBeyond(first, plan.work) !== isBeyond(second, plan.work)) {
    // Every element is on the same side of such a scalar, as it is of an infinity.
    if (isBeyond(first, plan.work)) first = Math.sign(Number(first)) * Infinity;
    else second = Math.sign(Number(second)) * Infinity;
    plan = IN_FLOAT64;
  }
  const a = viewOfOperand(first, plan.work, args[0]);
  const b = second === undefined ? undefined : viewOfOperand(second, plan.work, args[1]);
  let shape = b === undefined ? a.shape : broadcastShapes(a.shape, b.shape, args[1]);

  const hasOptions = options !== NO_OPTIONS;
  const where = hasOptions ? options.where : undefined;
  const givenOut = hasOptions ? options.out : undefined;
  const mask = where === undefined || where === true ? undefined : toBoolView(where, 'where');
  if (mask) shape = broadcastShapes(shape, mask.shape, 'where');
  let target;
  if (givenOut !== undefined) target = toUfuncTarget(options, plan.result, shape);
  else if (mask) target = allocateZeros(shape, plan.result, prefersFortran(shape, a, b));
  else target = allocate(shape, plan.result, prefersFortran(shape, a, b));

  if (ufunc.swapped) engine.mapCoded(ufunc.code, plan.second, plan.first, target, b as View, a, undefined, mask);
  else if (!plan.mayWrap || !mapWithWrapWarning(ufunc.op, plan.work, target, [a, b as View], typeof first === 'number' ? 0 : 1, mask))
    engine.mapCoded(ufunc.code, plan.first, plan.second, target, a, b, undefined, mask);

  if (givenOut !== undefined) return givenOut;
  const isLone = typeof first !== 'object' && typeof second !== 'object' && (!mask || isScalar(where));
  return isLone ? readElement(target, 0) : wrap(target);
}
