// JS values to and from stored elements.

import type { Scalar } from '../../types/dtypes.js';
import { describe, expected, OverflowError, typeError, ValueError } from '../base/errors.js';
import { checkHeapRoom } from '../base/heap.js';
import { BOOL, FLOAT64, INT64, Kind, type DTypeInfo } from './dtypes.js';
import { fitsInteger } from './exactness.js';
import { NO_AXES, View } from './view.js';

export function isScalar(value: unknown): value is Scalar {
  return typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean';
}

export function dtypeOfScalar(value: Scalar): DTypeInfo {
  if (typeof value === 'number') return FLOAT64;
  return typeof value === 'bigint' ? INT64 : BOOL;
}

/** What to store for a JS value. Floats truncate toward zero; what does not fit is an error. */
export function toElement(value: unknown, dtype: DTypeInfo, argument: string): unknown {
  if (dtype.kind === Kind.Object) return value;
  if (!isScalar(value)) throw typeError(expected(argument, 'a number, bigint or boolean', describe(value)));
  if (dtype.kind === Kind.Float) {
    if (typeof value !== 'bigint' || Number.isFinite(Number(value))) return Number(value);
    throw new OverflowError(expected(argument, `a value that fits ${dtype.name}`, describe(value)));
  }
  if (dtype.kind === Kind.Bool) return Number(value) === 0 ? 0 : 1;
  const whole = typeof value === 'bigint' ? value : Math.trunc(Number(value));
  if (fitsInteger(whole, dtype)) return dtype.big ? BigInt(whole) : Number(whole);
  const message = expected(argument, `a value that fits ${dtype.name}`, describe(value));
  throw Number.isNaN(whole) ? new ValueError(message) : new OverflowError(message);
}

export function readElement(view: View, offset: number): unknown {
  const element = view.data[offset];
  return view.dtype === BOOL ? element !== 0 : element;
}

/** A 0-d array. */
export function scalarView(value: unknown, dtype: DTypeInfo, argument: string): View {
  const data = new dtype.storage(1);
  data[0] = toElement(value, dtype, argument);
  return new View(data, dtype, NO_AXES, NO_AXES, 0, true);
}

/** Nested JS arrays, or the one element of a 0-d array. */
export function toNested(view: View, convert?: (element: unknown) => unknown): unknown {
  const { shape, strides } = view;
  const lists = shape.reduce(([total, atDepth], length) => [total + atDepth, atDepth * length], [0, 1])[0];
  checkHeapRoom(Math.max(0, ...shape), 160 * lists + (view.dtype.big ? 36 : 12) * view.size);
  const build = (axis: number, offset: number): unknown => {
    if (axis === shape.length)
      return convert ? convert(readElement(view, offset)) : readElement(view, offset);
    const list = [];
    for (let i = 0; i < shape[axis]; i++) list.push(build(axis + 1, offset + i * strides[axis]));
    return list;
  };
  return build(0, view.offset);
}
