import { AxisError, expected, formatShape, ValueError } from '../base/errors.js';
import { isTypedArray } from '../view/dtypes.js';
import { checkedSize, MAX_DIMS } from '../view/view.js';
import { isNDArray } from './brand.js';
import { toDimension } from './options.js';

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || isTypedArray(value);
}

/** The elements of a short NDArray with at most one axis, as JS values. Anything else is returned as it is. */
export function unwrapShort(value: unknown): unknown {
  return isNDArray(value) && value.ndim <= 1 && value.size <= 2 * MAX_DIMS ? value.tolist() : value;
}

/** A whole number or a list of them, with one at most for each possible axis. */
export function toIntegers(given: unknown, argument: string): number[] {
  if (typeof given === 'number') return [toDimension(given, argument)];
  const value = Array.isArray(given) ? given : unwrapShort(given);
  if (!isList(value)) return [toDimension(value, argument)];
  if (value.length > MAX_DIMS)
    throw new ValueError(expected(argument, `at most ${MAX_DIMS} dimensions`, String(value.length)));
  // A list that grows takes room for many more items.
  const integers = new Array<number>(value.length);
  for (let i = 0; i < integers.length; i++) integers[i] = toDimension(value[i], argument);
  return integers;
}

export function toShape(value: unknown, argument = 'shape'): number[] {
  const shape = toIntegers(value, argument);
  if (shape.some((length) => length < 0))
    throw new ValueError(expected(argument, 'no negative length', formatShape(shape)));
  checkedSize(shape, argument);
  return shape;
}

/** An axis in [0, ndim), counted from the end if negative. */
export function toAxis(value: unknown, ndim: number, argument = 'axis'): number {
  const axis = toDimension(value, argument);
  if (axis >= -ndim && axis < ndim) return axis < 0 ? axis + ndim : axis;
  const valid = ndim === 0 ? 'no axis' : `an axis from ${-ndim} to ${ndim - 1}`;
  throw new AxisError(expected(argument, `${valid} for a ${ndim}-d array`, String(axis)));
}

/** One axis or several, each at most once. */
export function toAxes(value: unknown, ndim: number, argument = 'axis'): number[] {
  if (typeof value === 'number') return [toAxis(value, ndim, argument)];
  const given = toIntegers(value, argument);
  const axes = given.map((axis) => toAxis(axis, ndim, argument));
  if (axes.some((axis, i) => axes.indexOf(axis) !== i))
    throw new ValueError(expected(argument, 'no repeated axis', formatShape(given)));
  return axes;
}

/** `axis: null` and no axis mean the same. */
export function isAbsent(axis: unknown): axis is null | undefined {
  return axis === undefined || axis === null;
}
