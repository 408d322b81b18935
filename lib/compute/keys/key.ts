// A key: a code for each row, and the distinct values that the codes stand for.

import * as engine from '../../addon/engine.js';
import type { TimeUnit } from '../../../types/dtypes.js';
import { keepingMessages } from '../../addon/message.js';
import { runRoutine } from '../../addon/routines.js';
import { describe, ValueError } from '../../base/errors.js';
import { lazyRecord } from '../../base/lazy-record.js';
import { allocate, allocateZeros } from '../../memory/allocate.js';
import { asHeld, codeDTypeFor, decoded, textsOf } from '../../memory/coded.js';
import { copyOf, flatRun } from '../../memory/copying.js';
import { mapped, missingIn, ticksOf } from '../../memory/mapping.js';
import { INT32, INT64, isTime, Kind, OBJECT, widestOf, type DTypeInfo } from '../../view/dtypes.js';
import { readElement } from '../../view/elements.js';
import { sliceAxis } from '../../view/reshaping.js';
import { formatIso } from '../../view/times.js';
import { NO_AXES, View } from '../../view/view.js';
import { foldAll } from '../numeric/fold-all.js';
import { takeAlong } from '../indexing/take.js';
import { natLast } from '../times/time-arithmetic.js';

export type Categories = View | Readonly<Record<string, View>>;

export interface Key {
  /** 1-D int32. */
  readonly codes: View;
  readonly count: number;
  readonly categories: Categories;
  /** Whether the user chose the categories, so that their order and those with no rows mean something. */
  readonly isDeclared?: boolean;
}

/** A key for one call, where the caller's own column may serve in place of codes. */
export interface CallKey extends Omit<Key, 'codes'> {
  /** 1-D int32: each row's code, plus `lowest`. */
  readonly labels: View;
  readonly lowest: number;
}

export function forCall({ codes, count, categories }: Key): CallKey {
  return { labels: codes, lowest: 0, count, categories };
}

export function codesOf({ labels, lowest }: CallKey): View {
  return lowest === 0 ? labels : mapped('subtract', INT32, labels, lowest);
}

/** @internal Where a Categorical keeps its key. */
export const KEY: unique symbol = Symbol('key');

export function ownKey(value: unknown): Key | undefined {
  return (value as { [KEY]?: Key } | null | undefined)?.[KEY];
}

const ROWS = Symbol('rows');

/** A key that is made when one of its parts is first read. */
export function lazyKey(rows: number, make: () => Key): Key {
  let made: Key | undefined;
  const parts = (['codes', 'count', 'categories'] as const).map(
    (name) => [name, () => (made ??= keepingMessages(make))[name]] as const,
  );
  return Object.defineProperty(lazyRecord<unknown>(parts), ROWS, { value: rows }) as unknown as Key;
}

/** Without making a lazy one. Undefined if it is no key. */
export function rowsOf(key: Key | undefined): number | undefined {
  const rows = (key as { [ROWS]?: number } | undefined)?.[ROWS];
  return rows ?? (key?.codes instanceof View ? key.codes.size : undefined);
}

export function mapCategories(
  categories: Categories,
  change: (part: View, name: string) => View,
): Categories {
  if (categories instanceof View) return change(categories, '');
  return Object.fromEntries(Object.entries(categories).map(([name, part]) => [name, change(part, name)]));
}

export function countsOf({ codes, count }: Omit<Key, 'categories'>): View {
  return engine.tally(allocateZeros([count], INT64), codes);
}

/** Most keys have fewer values than this. */
const USUAL_COUNT = 2 ** 18;

function leftOverKeys(count: number, dtype: DTypeInfo): View {
  let keys;
  try {
    return (keys = allocate([count], dtype));
  } finally {
    runRoutine('takeKeys', keys);
  }
}

/** How many values there are from the lowest of some whole numbers to the highest. 0 if that is too many to rank. */
function rangeOf(numbers: View): [range: number, lowest: View] {
  const lowest = allocate(NO_AXES, INT64);
  return [runRoutine('rangeOfKeys', lowest, numbers), lowest];
}

/** With `borrows`, the codes are undefined if the values can serve as labels. */
function factorized(
  values: View,
  spentRange: number,
  borrows: boolean,
  mostRanked = values.size,
): Omit<Key, 'codes'> & { codes: View | undefined; categories: View } {
  const { dtype, size } = values;
  const hasNat = isTime(dtype) && missingIn(values) !== undefined;
  const numbers = hasNat ? natLast(ticksOf(values)) : asHeld(ticksOf(values));
  const wide = widestOf(dtype);
  const isSpent = spentRange > 0 && spentRange <= Math.min(mostRanked, 2 ** 30);
  const [range, lowest] = isSpent ? [spentRange, allocateZeros(NO_AXES, INT64)] : rangeOf(numbers);
  // The smaller comes first: any result after a large one starts a collection, which ages that one.
  let found = allocate([spentRange > 8 * size ? size : Math.min(size, range || size, USUAL_COUNT)], wide);
  const held = range > 0 ? codeDTypeFor(range, size) : INT32;
  // Keys are ranked a row at a time, so their codes can replace them.
  const codes = isSpent && dtype === held ? values : allocate([size], held);
  const outcome =
    range > 0
      ? runRoutine('rankKeys', range, borrows, lowest, codes, found, numbers)
      : runRoutine('factorize', codes, found, numbers);
  const count = Math.abs(outcome);
  if (count > found.size) found = leftOverKeys(count, wide);
  const isMostlyUsed = count > 0.9 * found.size && wide === dtype;
  found = sliceAxis(found, 0, 0, count);
  const categories = isMostlyUsed ? found : copyOf(hasNat ? mapped('add', INT64, found, 1) : found, dtype);
  return { codes: outcome < 0 ? undefined : decoded(codes), count, categories };
}

/**
 * Of a 1-D array of numbers or times. With `spentRange` nothing else has the array, and its values are from 0 up to that. Ranking
 * takes a byte for each value in the range, which `mostRanked` allows.
 */
export function keyOfNumbers(values: View, spentRange = 0, mostRanked?: number): Key {
  return factorized(values, spentRange, false, mostRanked) as Key;
}

export function callKeyOfNumbers(values: View): CallKey {
  const { codes, count, categories } = factorized(values, 0, values.dtype === INT32);
  const lowest = codes ? 0 : (categories.at(categories.offset) as number);
  return { labels: codes ?? values, lowest, count, categories };
}

/** Each code's entry in a table. */
export function recoded(codes: View, table: View): View {
  const target = allocate(codes.shape, INT32);
  runRoutine('recode', target, flatRun(asHeld(codes)), flatRun(table, INT32));
  return target;
}

export function withoutUnused(key: Key): Key {
  const used = keyOfNumbers(key.codes);
  if (used.count === key.count) return { ...used, categories: key.categories };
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

export function describeCategory({ categories }: Omit<Key, 'codes'>, code: number): string {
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
  const texts = textsOf(categories);
  if (texts && !texts.isMissingAt(texts.length - 1)) return undefined;
  const { offset, strides, size } = categories;
  for (let code = size - 1; code >= 0; code--)
    if (categories.at(offset + code * strides[0]) === null) return code;
  return undefined;
}
