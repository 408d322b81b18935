// A key: a code for each row, and the distinct values that the codes stand for.

import * as engine from '../../addon/engine.js';
import type { TimeUnit } from '../../../types/dtypes.js';
import { runRoutine } from '../../addon/routines.js';
import { describe, ValueError } from '../../base/errors.js';
import { allocate, allocateZeros } from '../../memory/allocate.js';
import { copyOf, flatRun } from '../../memory/copying.js';
import { mapped, missingIn, ticksOf } from '../../memory/mapping.js';
import { FLOAT64, INT32, INT64, isTime, Kind, OBJECT, UINT64, type DTypeInfo } from '../../view/dtypes.js';
import { readElement } from '../../view/elements.js';
import { sliceAxis } from '../../view/reshaping.js';
import { formatIso } from '../../view/times.js';
import { View } from '../../view/view.js';
import { progression } from '../indexing/indices.js';
import { foldAll } from '../numeric/fold-all.js';
import { takeAlong } from '../indexing/take.js';
import { natLast } from '../times/time-arithmetic.js';

export type Categories = View | Readonly<Record<string, View>>;

export interface Key {
  /** 1-D int32. */
  readonly codes: View;
  readonly count: number;
  readonly categories: Categories;
  /** Within one call, the caller's own column may serve as the codes, counted from `lowest`. */
  readonly borrowed?: { readonly codes: View; readonly lowest: number };
}

/** @internal Where a Categorical keeps its key. */
export const KEY: unique symbol = Symbol('key');

export function ownKey(value: unknown): Key | undefined {
  return (value as { [KEY]?: Key } | null | undefined)?.[KEY];
}

export function mapCategories(
  categories: Categories,
  change: (part: View, name: string) => View,
): Categories {
  if (categories instanceof View) return change(categories, '');
  return Object.fromEntries(Object.entries(categories).map(([name, part]) => [name, change(part, name)]));
}

export function countsOf({ codes, count }: Key): View {
  return engine.tally(allocateZeros([count], INT64), codes);
}

/** Most keys have fewer values than this. */
const USUAL_COUNT = 2 ** 18;

export interface Numbering {
  /** The key is for one call, and so may use the column as its codes. */
  readonly borrows?: boolean;
  /** Nothing else has the column, whose values are from 0 up to this. */
  readonly spentRange?: number;
}

/** Of integers that skip no value. */
function keyOfRange(
  values: View,
  codes: View,
  first: View,
  count: number,
  { borrows }: Numbering,
  toCategories: (keys: View) => View,
): Key {
  const work = values.dtype.big ? first.dtype : INT32;
  const categories = toCategories(mapped('add', first.dtype, progression(0, count), first));
  const subtract = (): View => engine.map('subtract', work, codes, [values, first]);
  const lowest = Number(first.at(first.offset));
  if (codes === values && lowest === 0) return { codes, count, categories };
  if (!borrows || values.dtype !== INT32) return { codes: subtract(), count, categories };
  return Object.defineProperty({ count, categories, borrowed: { codes: values, lowest } } as Key, 'codes', {
    get: subtract,
  });
}

function leftOverKeys(count: number, dtype: DTypeInfo): View {
  let keys;
  try {
    return (keys = allocate([count], dtype));
  } finally {
    runRoutine('takeKeys', keys);
  }
}

/** Of a 1-D array of numbers or times. */
export function keyOfNumbers(values: View, numbering: Numbering = {}): Key {
  const { dtype, size } = values;
  const { spentRange } = numbering;
  const hasNat = isTime(dtype) && missingIn(values) !== undefined;
  const numbers = hasNat ? natLast(ticksOf(values)) : ticksOf(values);
  const wide = dtype.kind === Kind.Float ? FLOAT64 : dtype === UINT64 ? UINT64 : INT64;
  // Keys in a narrow range are read just once, so their codes can replace them.
  const codes =
    dtype === INT32 && spentRange !== undefined && spentRange <= size ? values : allocate([size], INT32);
  let found = allocate(
    [spentRange !== undefined && spentRange > 8 * size ? size : Math.min(size, USUAL_COUNT)],
    wide,
  );
  const toCategories = (keys: View): View => copyOf(hasNat ? mapped('add', INT64, keys, 1) : keys, dtype);
  const count = runRoutine('factorize', codes, found, numbers);
  if (count < 0)
    return keyOfRange(numbers, codes, sliceAxis(found, 0, 0, 1), -count, numbering, toCategories);
  if (count > found.size) found = leftOverKeys(count, wide);
  const isMostlyUsed = count > 0.9 * found.size && wide === dtype;
  found = sliceAxis(found, 0, 0, count);
  return { codes, count, categories: isMostlyUsed ? found : toCategories(found) };
}

/** Each code's entry in a table. */
export function recoded(codes: View, table: View): View {
  const target = allocate(codes.shape, INT32);
  runRoutine('recode', target, flatRun(codes), flatRun(table, INT32));
  return target;
}

export function withoutUnused(key: Key): Key {
  const used = keyOfNumbers(key.codes);
  const positions = flatRun(used.categories as View, INT64);
  return { ...used, categories: mapCategories(key.categories, (part) => takeAlong(part, positions)) };
}

/** A category as a JS value. */
export function categoryAt({ categories, count }: Key, code: number): unknown {
  if (!(code >= 0 && code < count)) throw new ValueError('a code is not that of any category');
  const read = (part: View): unknown => readElement(part, part.offset + code * part.strides[0]);
  return categories instanceof View
    ? read(categories)
    : Object.fromEntries(Object.entries(categories).map(([name, part]) => [name, read(part)]));
}

export function describeCategory({ categories }: Key, code: number): string {
  const word = (part: View): string => {
    const stored = part.at(part.offset + code * part.strides[0]);
    return part.dtype.kind === Kind.Datetime
      ? formatIso(stored as bigint, part.dtype.unit as TimeUnit)
      : describe(readElement(part, part.offset + code * part.strides[0]));
  };
  return categories instanceof View
    ? word(categories)
    : `(${Object.values(categories).map(word).join(', ')})`;
}

/** The code of NaN, NaT or null, if it is a category. */
export function missingCodeOf({ categories }: Key): number | undefined {
  if (!(categories instanceof View)) return undefined;
  if (categories.dtype !== OBJECT) {
    const gaps = missingIn(categories);
    return gaps && Number(foldAll('argmax', gaps, INT64));
  }
  const { data, offset, strides, size } = categories;
  for (let code = size - 1; code >= 0; code--) if (data[offset + code * strides[0]] === null) return code;
  return undefined;
}
