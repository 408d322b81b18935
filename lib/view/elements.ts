// JS values to and from stored elements.

import type { Scalar } from '../../types/dtypes.js';
import { describe, expected, OverflowError, typeError, ValueError } from '../base/errors.js';
import { checkHeapRoom } from '../base/heap.js';
import {
  BOOL,
  FLOAT16,
  FLOAT64,
  INT64,
  isTime,
  Kind,
  type DTypeInfo,
  type Storage,
  type TimeDTypeInfo,
} from './dtypes.js';
import { fitsInteger } from './exactness.js';
import { fromHalfBits, toHalfBits } from './half.js';
import { TextList } from './texts.js';
import {
  isCalendarUnit,
  isDate,
  isNatText,
  lengthOf,
  NAT,
  parseDuration,
  parseIso,
  readDatetime,
  ticksAt,
} from './times.js';
import type { View } from './view.js';

export function isScalar(value: unknown): value is Scalar {
  return typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean';
}

export function dtypeOfScalar(value: Scalar): DTypeInfo {
  if (typeof value === 'number') return FLOAT64;
  return typeof value === 'bigint' ? INT64 : BOOL;
}

function toTicks(value: unknown, dtype: TimeDTypeInfo, argument: string): bigint {
  const { kind, unit } = dtype;
  const given = isDate(value) && kind === Kind.Datetime ? Date.prototype.getTime.call(value) : value;
  if (given === null || Number.isNaN(given) || (typeof given === 'string' && isNatText(given))) return NAT;
  let ticks;
  if (given !== value) ticks = ticksAt(BigInt(given as number) * lengthOf('ms'), unit);
  else if (typeof value === 'number' && value % 1 !== 0)
    throw new ValueError(expected(argument, `a whole number of ticks of ${dtype.name}`, describe(value)));
  else if (isScalar(value)) return toElement(value, INT64, argument) as bigint;
  else if (typeof value !== 'string')
    throw typeError(
      expected(
        argument,
        `${kind === Kind.Datetime ? 'a Date, ISO text' : "a text such as '15m'"}, a count of ticks or null`,
        describe(value),
      ),
    );
  else if (kind === Kind.Datetime) ticks = ticksAt(parseIso(value, argument)[0], unit);
  else {
    const [count, own] = parseDuration(value, argument);
    ticks = (count * lengthOf(own)) / lengthOf(unit);
    if (isCalendarUnit(own) !== isCalendarUnit(unit) || ticks * lengthOf(unit) !== count * lengthOf(own))
      throw new ValueError(expected(argument, `a whole number of ${dtype.name}`, describe(value)));
  }
  if (ticks > NAT && ticks < -NAT) return ticks;
  throw new OverflowError(expected(argument, `a time that fits ${dtype.name}`, describe(value)));
}

/** What to store for a JS value. Floats truncate toward zero; what does not fit is an error. */
export function toElement(value: unknown, dtype: DTypeInfo, argument: string): unknown {
  if (dtype === FLOAT16) return toHalfBits(toElement(value, FLOAT64, argument) as number);
  if (isTime(dtype)) return toTicks(value, dtype, argument);
  if (dtype.kind === Kind.Object || (typeof value === 'number' && dtype.kind === Kind.Float)) return value;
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

function isStoredAsItIs(dtype: DTypeInfo): boolean {
  return dtype !== BOOL && dtype !== FLOAT16 && dtype.unit === undefined;
}

export function readElement(view: View, offset: number): unknown {
  const element = view.at(offset);
  const { dtype } = view;
  if (isStoredAsItIs(dtype)) return element;
  if (!isTime(dtype)) return dtype === BOOL ? element !== 0 : fromHalfBits(element as number);
  if (dtype.kind === Kind.Datetime) return readDatetime(element as bigint, dtype.unit);
  return element === NAT ? null : element;
}

/** A list of doubles is filled several times faster than it can be grown. */
function listOfFloats(storage: Float64Array, start: number, stride: number, length: number): number[] {
  const list = new Array<number>(length);
  for (let i = 0; i < length; i++) list[i] = storage[start + i * stride];
  return list;
}

function listOfAny(storage: Storage, start: number, stride: number, length: number): unknown[] {
  const list = new Array<unknown>(length);
  for (let i = 0; i < length; i++) list[i] = storage[start + i * stride];
  return list;
}

/** Beyond this, a list that is made at its full length is a slow dictionary. */
const LONGEST_PRESIZED = 2 ** 25;

type Convert = ((element: unknown) => unknown) | undefined;

function listAlong(view: View, axis: number, offset: number, convert: Convert): unknown {
  const { shape, strides, dtype, memory } = view;
  if (axis === shape.length) return convert ? convert(readElement(view, offset)) : readElement(view, offset);
  const length = shape[axis];
  const isStored = isStoredAsItIs(dtype) && !(memory.coding?.values instanceof TextList);
  if (axis === shape.length - 1 && !convert && isStored && length <= LONGEST_PRESIZED) {
    const start = memory.base + offset;
    return dtype === FLOAT64
      ? listOfFloats(memory.storage as Float64Array, start, strides[axis], length)
      : listOfAny(memory.storage, start, strides[axis], length);
  }
  const list = [];
  for (let i = 0; i < length; i++) list.push(listAlong(view, axis + 1, offset + i * strides[axis], convert));
  return list;
}

/** Nested JS arrays, or the one element of a 0-d array. */
export function toNested(view: View, convert?: Convert): unknown {
  let [lists, atDepth, longest] = [0, 1, 0];
  for (const length of view.shape) {
    lists += atDepth;
    atDepth *= length;
    longest = Math.max(longest, length);
  }
  checkHeapRoom(
    longest,
    160 * lists + (view.dtype.kind === Kind.Datetime ? 120 : view.dtype.big ? 36 : 12) * view.size,
  );
  const texts = view.memory.coding?.values;
  if (texts instanceof TextList) {
    // Where texts repeat, each should be one string.
    if (view.size > texts.length) view.memory.own();
    else texts.checkRoomFor(view.size);
  }
  return listAlong(view, 0, view.offset, convert);
}
