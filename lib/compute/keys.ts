// A key: a code for each row, and the distinct values that the codes stand for.

import type * as Crypto from 'node:crypto';
import * as engine from '../addon/engine.js';
import type { TimeUnit } from '../../types/dtypes.js';
import { runRoutine } from '../addon/routines.js';
import { isNDArray } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { namedItems } from '../args/options.js';
import { converterOf, keyConverters, prototypeOf } from '../args/registrations.js';
import { describe, expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { allocate, allocateZeros } from '../memory/allocate.js';
import { copyOf, flatRun } from '../memory/copying.js';
import { mapped, missingIn, ticksOf } from '../memory/mapping.js';
import { FLOAT64, INT32, INT64, isTime, Kind, OBJECT, timeDType, UINT64 } from '../view/dtypes.js';
import { readElement, toNested } from '../view/elements.js';
import { holdsExactly } from '../view/exactness.js';
import { sliceAxis } from '../view/reshaping.js';
import { formatIso, isDate } from '../view/times.js';
import { View, viewOfStorage } from '../view/view.js';
import { takeAlong } from './take.js';
import { natLast } from './time-arithmetic.js';

export type Categories = View | Readonly<Record<string, View>>;

export interface Key {
  /** 1-D int32. */
  readonly codes: View;
  readonly count: number;
  readonly categories: Categories;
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

function keyOfNumbers(values: View): Key {
  const { dtype, size } = values;
  const hasNat = isTime(dtype) && missingIn(values) !== undefined;
  const numbers = hasNat ? natLast(ticksOf(values)) : ticksOf(values);
  const wide = dtype.kind === Kind.Float ? FLOAT64 : dtype === UINT64 ? UINT64 : INT64;
  const codes = allocate([size], INT32);
  // Most keys have few values. If there are more, the answer says how much room they need.
  let found = allocate([Math.min(size, 2 ** 18)], wide);
  let count = runRoutine('factorize', codes, found, numbers);
  if (count < 0) count = runRoutine('factorize', codes, (found = allocate([size], wide)), numbers);
  found = sliceAxis(found, 0, 0, count);
  return { codes, count, categories: copyOf(hasNat ? mapped('add', INT64, found, 1) : found, dtype) };
}

/** JavaScript's own order is by UTF-16 unit, which puts emoji before U+E000 to U+FFFF. */
function byCodePoint(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** V8 hashes a longer string by its length alone. */
const LONGEST_HASHED = 16383;

function digestOf(text: string): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and seldom needed
  return (require('node:crypto') as typeof Crypto).createHash('sha512').update(text, 'utf16le').digest('hex');
}

/** Sorts distinct texts, with null last, and renumbers the codes to match. */
export function keyOfNumberedTexts(codes: View, texts: readonly (string | null)[]): Key {
  const known = texts.filter((text) => text !== null);
  const isBasic = !known.some((text) => /[\ud800-\udfff]/.test(text));
  const order = Array.from(texts.keys()).sort((i, j) => {
    const [a, b] = [texts[i], texts[j]];
    if (a === null || b === null) return a === null ? 1 : -1;
    return isBasic ? (a < b ? -1 : 1) : byCodePoint(a, b);
  });
  const places = new Int32Array(texts.length);
  order.forEach((text, place) => (places[text] = place));
  return {
    codes: recoded(codes, viewOfStorage(places, INT32)),
    count: texts.length,
    categories: viewOfStorage(
      order.map((i) => texts[i]),
      OBJECT,
    ),
  };
}

function keyOfTexts(items: readonly unknown[], argument: string): Key {
  const codes = allocate([items.length], INT32);
  const data = codes.data as Int32Array;
  const [short, long] = [new Map<unknown, number>(), new Map<unknown, number>()];
  const texts: (string | null)[] = [];
  const numberOf = (item: unknown, row: number): number => {
    const text = item === undefined || Number.isNaN(item) ? null : item;
    if (text !== null && typeof text !== 'string')
      throw typeError(expected(`${argument}[${row}]`, 'a string or null, as the others are', describe(text)));
    const [numbers, name] =
      text !== null && text.length > LONGEST_HASHED ? [long, digestOf(text)] : [short, text];
    if (!numbers.has(name)) numbers.set(name, texts.push(text) - 1);
    return numbers.get(name) as number;
  };
  for (let row = 0; row < data.length; row++) data[row] = short.get(items[row]) ?? numberOf(items[row], row);
  return keyOfNumberedTexts(codes, texts);
}

/** Each code's entry in a table. */
export function recoded(codes: View, table: View): View {
  const target = allocate(codes.shape, INT32);
  runRoutine('recode', target, flatRun(codes), flatRun(table, INT32));
  return target;
}

function keyOfParts(parts: readonly [string, Key][], argument: string): Key {
  if (parts.length === 0) throw new ValueError(expected(argument, 'at least one column', 'none'));
  const rows = parts[0][1].codes.size;
  let key: Key | undefined;
  for (const [name, { codes, count, categories }] of parts) {
    if (codes.size !== rows)
      throw new ValueError(
        expected(`${argument}.${name}`, `${rows} rows, as the first column has`, String(codes.size)),
      );
    if (!(categories instanceof View))
      throw typeError(expected(`${argument}.${name}`, 'one column', 'a key of several'));
    const work = (key?.count ?? 1) * count < 2 ** 31 ? INT32 : INT64;
    const joint = keyOfNumbers(
      key ? mapped('add', work, mapped('multiply', work, key.codes, count), codes) : codes,
    );
    const numbers = joint.categories as View;
    const earlier = mapped('floorDivide', INT64, numbers, count);
    const kept = mapCategories(key?.categories ?? {}, (part) => takeAlong(part, earlier)) as Record<
      string,
      View
    >;
    key = {
      ...joint,
      categories: { ...kept, [name]: takeAlong(categories, mapped('remainder', INT64, numbers, count)) },
    };
  }
  return key as Key;
}

function isGap(item: unknown): boolean {
  return item === null || item === undefined || Number.isNaN(item);
}

function keyOfList(items: readonly unknown[], argument: string): Key {
  const first = items.find((item) => !isGap(item));
  if (typeof first === 'string' || (first === undefined && !items.includes(NaN)))
    return keyOfTexts(items, argument);
  if (!items.some((item) => item === null || item === undefined))
    return keyOfColumn(toView(items, argument), argument);
  const dtype = isDate(first) ? timeDType(Kind.Datetime, 'ms') : FLOAT64;
  const inexact = items.find((item) => typeof item === 'bigint' && !holdsExactly(FLOAT64, item));
  if (inexact !== undefined)
    throw new ValueError(
      expected(argument, 'values that float64 holds, as some are missing', describe(inexact)),
    );
  return keyOfColumn(
    toView(
      Array.from(items, (item) => item ?? null),
      argument,
      dtype,
    ),
    argument,
  );
}

export function keyOfColumn(column: View, argument: string): Key {
  if (column.shape.length !== 1)
    throw new ValueError(expected(argument, 'one axis', `shape ${formatShape(column.shape)}`));
  return column.dtype === OBJECT ? keyOfList(toNested(column) as unknown[], argument) : keyOfNumbers(column);
}

/** From a Categorical, a column, or a record of those. */
export function toKey(value: unknown, argument: string): Key {
  const own = ownKey(value);
  if (own) return own;
  const converted = (
    keyConverters.get(prototypeOf(Object(value) as object) ?? Object) ?? converterOf(value)
  )?.(value);
  if (converted !== undefined) return toKey(converted, argument);
  if (Array.isArray(value)) return keyOfList(value, argument);
  const named = isNDArray(value) ? undefined : namedItems(value);
  if (!named) return keyOfColumn(toView(value, argument), argument);
  return keyOfParts(
    named.map(([name, part]) => [String(name), toKey(part, `${argument}.${String(name)}`)]),
    argument,
  );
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
