// How a ufunc call picks its dtypes, broadcasts and runs.

import type { MapOp } from '../../types/addon.js';
import type { Scalar } from '../../types/dtypes.js';
import * as engine from '../addon/engine.js';
import { toTarget } from '../args/arrays.js';
import { wrap } from '../args/brand.js';
import {
  checkNumeric,
  checkOperandCast,
  commonDType,
  toBoolView,
  toOperand,
  viewOfOperand,
  type Operand,
} from '../args/operands.js';
import { checkCast, optionalDType, toCasting, type Options } from '../args/options.js';
import { expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { allocate, allocateZeros } from '../memory/allocate.js';
import {
  BOOL,
  canCast,
  FLOAT32,
  FLOAT64,
  floatOf,
  INT64,
  isInteger,
  Kind,
  UINT64,
  type DTypeInfo,
} from '../view/dtypes.js';
import { dtypeOfScalar, isScalar, readElement } from '../view/elements.js';
import { fitsInteger } from '../view/exactness.js';
import { broadcastShapes } from '../view/reshaping.js';
import { isFortran, NO_AXES, sameShape, View } from '../view/view.js';
import { checkBoolDType } from './truth.js';
import { mapWithWrapWarning } from './wrap-warning.js';

/**
 * How a ufunc's dtypes follow from its inputs'. `signed` is arithmetic that bool lacks; the last
 * three give bool.
 */
export type Family =
  'arithmetic' | 'signed' | 'quotient' | 'root' | 'comparison' | 'logical' | 'classification';

export interface Ufunc {
  readonly op: MapOp;
  readonly family: Family;
  readonly args: readonly string[];
  /** Whether the kernel takes the inputs the other way round. */
  readonly swapped?: boolean;
}

function givesBool(family: Family): boolean {
  return family === 'comparison' || family === 'logical' || family === 'classification';
}

function naturalWork(family: Family, operands: readonly Operand[]): DTypeInfo {
  const common = commonDType(operands);
  if (family === 'quotient') return floatOf(common);
  if (family === 'root' || family === 'classification')
    return canCast(common, FLOAT32, 'safe') ? FLOAT32 : FLOAT64;
  if (family !== 'logical') return common;
  return operands.every((operand) => operand instanceof View && operand.dtype === common) ? common : BOOL;
}

function checkWork({ family, args }: Ufunc, work: DTypeInfo): DTypeInfo {
  if (family === 'signed' && work === BOOL) {
    throw typeError(expected(args[0], 'a dtype other than bool', 'bool (use notEqual or logicalNot)'));
  }
  if ((family === 'quotient' || family === 'root') && work.kind !== Kind.Float) {
    throw typeError(expected('dtype', 'float32 or float64', work.name));
  }
  return checkNumeric(work, 'dtype');
}

/** Compares exactly where promotion would not: huge scalars, and uint64 beside a signed integer. */
function exactComparison(
  operands: readonly Operand[],
  work: DTypeInfo,
): [inputs: View[], first: DTypeInfo, second: DTypeInfo] | undefined {
  const [a, b] = operands;
  if (a instanceof View && b instanceof View) {
    if (work !== FLOAT64 || !isInteger(a.dtype) || !isInteger(b.dtype)) return undefined;
    return a.dtype === UINT64 ? [[a, b], UINT64, INT64] : [[a, b], INT64, UINT64];
  }
  const isBeyond = (operand: Operand): boolean =>
    !(operand instanceof View) && typeof operand !== 'boolean' && !fitsInteger(operand, work);
  if (!isInteger(work) || isBeyond(a) === isBeyond(b)) return undefined;
  // Every element is on the same side of such a scalar, as it is of an infinity.
  const standIn = (operand: Operand): Operand =>
    isBeyond(operand) ? Math.sign(Number(operand)) * Infinity : operand;
  return [operands.map((operand) => viewOfOperand(standIn(operand), FLOAT64, 'x')), FLOAT64, FLOAT64];
}

/** A new result is in Fortran order if every input of its shape is, which spares a transposition. */
export function prefersFortran(inputs: readonly View[], shape: readonly number[]): boolean {
  if (shape.length < 2) return false;
  const whole = inputs.filter((input) => sameShape(input.shape, shape));
  return whole.length > 0 && whole.every(isFortran);
}

export function broadcastAll(inputs: readonly View[], names: readonly string[]): readonly number[] {
  let shape = inputs[0].shape;
  for (let i = 1; i < inputs.length; i++) shape = broadcastShapes(shape, inputs[i].shape, names[i]);
  return shape;
}

/** Compares two arrays into a new mask, for other functions' own use. */
export function compare(op: MapOp, a: View, b: View): View {
  const work = commonDType([a, b]);
  const [, first, second] = exactComparison([a, b], work) ?? [undefined, work, work];
  return engine.map(
    op,
    first,
    allocate(broadcastShapes(a.shape, b.shape, 'b'), BOOL),
    [a, b],
    undefined,
    second,
  );
}

/** The rule 'equiv' does not let a scalar take another dtype. A whole number may be int64 or float64. */
function checkScalarIs(value: Scalar, work: DTypeInfo, argument: string): void {
  if (work !== INT64 || !Number.isInteger(value)) checkCast(dtypeOfScalar(value), work, 'equiv', argument);
}

export function applyUfunc(ufunc: Ufunc, values: readonly unknown[], options: Options): unknown {
  const { family, args } = ufunc;
  const operands = values.map((value, i) => {
    const operand = toOperand(value, args[i]);
    if (operand instanceof View) checkNumeric(operand.dtype, args[i]);
    return operand;
  });
  const casting = toCasting(options.casting);
  if (givesBool(family)) checkBoolDType(options.dtype);
  const chosen = givesBool(family) ? undefined : optionalDType(options.dtype);
  const work = checkWork(ufunc, chosen ?? naturalWork(family, operands));
  if (family !== 'logical' && family !== 'classification' && (chosen ?? casting !== 'same_kind')) {
    operands.forEach((operand, i) => {
      if (casting === 'equiv' && !(operand instanceof View)) checkScalarIs(operand, work, args[i]);
      checkOperandCast(operand, work, casting, args[i]);
    });
  }
  const exact = family === 'comparison' ? exactComparison(operands, work) : undefined;
  const [inputs, first, second] = exact ?? [
    operands.map((operand, i) => viewOfOperand(operand, work, args[i])),
    work,
    work,
  ];
  const dtype = givesBool(family) ? BOOL : work;

  const { where, out: givenOut } = options;
  const mask = where === undefined || where === true ? undefined : toBoolView(where, 'where');
  const shape = broadcastShapes(broadcastAll(inputs, args), mask?.shape ?? NO_AXES, 'where');
  let target;
  if (givenOut === undefined) {
    target = (mask ? allocateZeros : allocate)(shape, dtype, prefersFortran(inputs, shape));
  } else {
    target = toTarget(givenOut, 'out');
    checkCast(dtype, checkNumeric(target.dtype, 'out'), casting, 'out');
    if (!sameShape(broadcastShapes(target.shape, shape, 'out'), target.shape)) {
      throw new ValueError(expected('out', `shape ${formatShape(shape)}`, formatShape(target.shape)));
    }
  }
  const numberAt = !chosen && isInteger(work) ? values.findIndex((value) => typeof value === 'number') : -1;
  if (ufunc.swapped) engine.map(ufunc.op, second, target, inputs.toReversed(), mask, first);
  else if (numberAt < 0 || !mapWithWrapWarning(ufunc.op, work, target, inputs, numberAt, mask))
    engine.map(ufunc.op, first, target, inputs, mask, second);
  if (givenOut !== undefined) return givenOut;
  return values.every(isScalar) && (!mask || isScalar(where)) ? readElement(target, 0) : wrap(target);
}
