// Anything that an array argument takes, as a view.

import type { Casting, Scalar } from '../../types/dtypes.js';
import { describe, expected, typeError } from '../base/errors.js';
import { arrayFunction } from '../base/symbols.js';
import { scalarView } from '../memory/allocate.js';
import { asDType } from '../memory/copying.js';
import {
  BOOL,
  FLOAT64,
  INT64,
  isTime,
  Kind,
  OBJECT,
  promote,
  promoteAll,
  timeDType,
  type DTypeInfo,
} from '../view/dtypes.js';
import { dtypeOfScalar, isScalar } from '../view/elements.js';
import { checkBroadcast } from '../view/reshaping.js';
import { isDate } from '../view/times.js';
import { View } from '../view/view.js';
import { viewOfArray } from './arrays.js';
import { readNested } from './nested.js';
import { checkCast } from './options.js';
import { converterOf } from './registrations.js';

function viewOfPlain(value: unknown, argument: string, dtype: DTypeInfo | undefined): View | undefined {
  if (isScalar(value)) return scalarView(value, dtype ?? dtypeOfScalar(value), argument);
  return Array.isArray(value) ? readNested(value, argument, dtype) : viewOfArray(value, argument);
}

/**
 * Arrays are used in place and keep their dtype. Lists and scalars are converted, to `dtype` if it
 * is given, and values that do not fit are then errors.
 */
export function toView(value: unknown, argument: string, dtype?: DTypeInfo): View {
  return viewOfPlain(value, argument, dtype) ?? viewOfConverted(value, argument, dtype);
}

function viewOfConverted(value: unknown, argument: string, dtype: DTypeInfo | undefined): View {
  const isTimeText = dtype && isTime(dtype) && (value === null || typeof value === 'string');
  if (isDate(value) || isTimeText)
    return scalarView(value, dtype ?? timeDType(Kind.Datetime, 'ms'), argument);
  const convert = converterOf(value);
  if (!convert && dtype === OBJECT) return scalarView(value, OBJECT, argument);
  const given = convert ? convert(value) : value;
  const converted = convert && viewOfPlain(given, argument, dtype);
  if (converted) return converted;
  let got = describe(given);
  if (convert) got += ' from its conversion hook';
  else if (typeof value === 'object' && value !== null && Object.hasOwn(value, arrayFunction))
    got += ', whose hook must be on its class';
  throw typeError(expected(argument, 'an NDArray, a typed array, a list or a scalar', got));
}

export function checkNumeric(dtype: DTypeInfo, argument: string): DTypeInfo {
  if (dtype.kind < Kind.Object) return dtype;
  throw typeError(expected(argument, 'a numeric dtype', `${dtype.name} (astype converts it)`));
}

export function toNumericView(value: unknown, argument: string): View {
  const view = toView(value, argument);
  checkNumeric(view.dtype, argument);
  return view;
}

/** Numbers or times. */
export function toOrderedView(value: unknown, argument: string): View {
  const view = toView(value, argument);
  if (!isTime(view.dtype)) checkNumeric(view.dtype, argument);
  return view;
}

export function toBoolView(value: unknown, argument: string): View {
  const view = toView(value, argument);
  // An empty list has no type of its own.
  if (view.dtype === BOOL || (view.size === 0 && Array.isArray(value))) return asDType(view, BOOL);
  throw typeError(expected(argument, 'dtype bool', `${view.dtype.name} (np.notEqual(x, 0) makes a mask)`));
}

/** The `where` option, which broadcasts to `shape`. Undefined if it leaves nothing out. */
export function toMask(value: unknown, shape: readonly number[]): View | undefined {
  if (value === undefined || value === true) return undefined;
  const mask = toBoolView(value, 'where');
  checkBroadcast(mask.shape, shape, 'where');
  return mask;
}

/** An array, or a lone JS scalar, which is weak: it takes the dtype of the arrays beside it. */
export type Operand = View | Scalar;

export function toOperand(value: unknown, argument: string): Operand {
  return isScalar(value) ? value : toView(value, argument);
}

/** The lowest dtype of a weak scalar's kind. */
function weakDType(value: Scalar): DTypeInfo {
  return Number.isInteger(value) ? INT64 : dtypeOfScalar(value);
}

/** Whether a weak scalar can take this dtype without changing its kind. */
function adopts(value: Scalar, dtype: DTypeInfo): boolean {
  const own = weakDType(value);
  if (isTime(dtype)) return own !== FLOAT64 || Number.isNaN(value);
  return own === BOOL || dtype.kind >= (own === FLOAT64 ? Kind.Float : Kind.Unsigned);
}

/** NumPy 2's promotion. With no array among them, scalars keep their own dtypes. */
export function commonDType(operands: readonly Operand[]): DTypeInfo {
  const first = operands[0];
  const second = operands[1];
  if (operands.length === 2 && typeof first === 'object') {
    if (typeof second === 'object') return promote(first.dtype, second.dtype);
    if (adopts(second, first.dtype)) return first.dtype;
  }
  const dtypes: DTypeInfo[] = [];
  for (const operand of operands) {
    if (operand instanceof View && !dtypes.includes(operand.dtype)) dtypes.push(operand.dtype);
  }
  if (dtypes.length === 0) return promoteAll((operands as Scalar[]).map(dtypeOfScalar));
  let dtype = dtypes.length === 1 ? dtypes[0] : promoteAll(dtypes);
  for (const operand of operands) {
    if (!(operand instanceof View) && !adopts(operand, dtype))
      dtype = isTime(dtype) ? promote(dtype, FLOAT64) : weakDType(operand);
  }
  return dtype;
}

export function checkOperandCast(operand: Operand, to: DTypeInfo, casting: Casting, argument: string): void {
  if (operand instanceof View) checkCast(operand.dtype, to, casting, argument);
  else if (!adopts(operand, to)) checkCast(weakDType(operand), to, casting, argument);
}

export function viewOfOperand(operand: Operand, dtype: DTypeInfo, argument: string): View {
  return typeof operand === 'object' ? operand : scalarView(operand, dtype, argument);
}
