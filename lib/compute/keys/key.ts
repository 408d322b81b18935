// A key: a code for each row, and the distinct values that the codes stand for.

import * as engine from '../../addon/engine.js';
import type { TimeUnit } from '../../../types/dtypes.js';
import { runRoutine } from '../../addon/routines.js';
import { describe, ValueError } from '../../base/errors.js';
import { allocate, allocateZeros } from '../../memory/allocate.js';
import { asDType, copyOf, flatRun } from '../../memory/copying.js';
import { mapped, missingIn, ticksOf } from '../../memory/mapping.js';
import { FLOAT64, INT32, INT64, isTime, Kind, OBJECT, UINT64 } from '../../view/dtypes.js';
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

/** Whether a column may become its own codes: for as long as a call lasts, or for good since nobody else has it. */
export type Use = 'copied' | 'borrowed' | 'spent';

/** Of a 1-D array of numbers or times. */
export function keyOfNumbers(values: View, use: Use = 'copied'): Key {
  const { dtype, size } = values;
  const hasNat = isTime(dtype) && missingIn(values) !== undefined;
  const numbers = hasNat ? natLast(ticksOf(values)) : ticksOf(values);
  const wide = dtype.kind === Kind.Float ? FLOAT64 : dtype === UINT64 ? UINT64 : INT64;
  const codes = allocate([size], INT32);
  // Most keys have few values.
  let found = allocate([Math.min(size, 2 ** 18)], wide);
  const outcome = runRoutine('factorize', use !== 'copied', codes, found, numbers);
  const count = Math.abs(outcome);
  if (outcome < 0) {
    const lowest = Number(found.at(0));
    const categories = asDType(progression(lowest, count), dtype);
    const own = (): View => (lowest === 0 ? values : mapped('subtract', INT32, values, lowest));
    if (use === 'spent') return { codes: own(), count, categories };
    return Object.defineProperty({ count, categories, borrowed: { codes: values, lowest } } as Key, 'codes', {
      get: own,
    });
  }
  if (count > found.size) runRoutine('collectKeys', (found = allocate([count], wide)), codes, numbers);
  found = sliceAxis(found, 0, 0, count);
  if (hasNat) found = mapped('add', INT64, found, 1);
  return {
    codes,
    count,
    categories: count > 2 ** 18 && found.dtype === dtype ? found : copyOf(found, dtype),
  };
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
