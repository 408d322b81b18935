// A key from what a user gives: a column, a list, or a record of those.

import type * as Crypto from 'node:crypto';
import { isNDArray } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { namedItems } from '../../args/options.js';
import { converterOf, keyConverters, prototypeOf } from '../../args/registrations.js';
import { describe, expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { checkHeapRoom } from '../../base/heap.js';
import { checkAttached } from '../../memory/disposal.js';
import { allocate } from '../../memory/allocate.js';
import { asHeld, viewOfTexts } from '../../memory/coded.js';
import {
  FLOAT64,
  INT32,
  INT64,
  Kind,
  OBJECT,
  timeDType,
  UINT64,
  isTypedArray,
  type DTypeInfo,
} from '../../view/dtypes.js';
import { isScalar, toNested } from '../../view/elements.js';
import { holdsExactly } from '../../view/exactness.js';
import { TextList } from '../../view/texts.js';
import { isDate } from '../../view/times.js';
import { View } from '../../view/view.js';
import {
  callKeyOfNumbers,
  forCall,
  keyOfNumbers,
  ownKey,
  recoded,
  withoutUnused,
  type CallKey,
  type Key,
} from './key.js';
import { completeKey, digitOfColumn, digitOfKey, keyOfDigits, type Digit } from './packing.js';
import { keyOfNumberedTexts } from './text-keys.js';

/** V8 hashes a longer string by its length alone. */
const LONGEST_HASHED = 16383;

function digestOf(text: string): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and seldom needed
  return (require('node:crypto') as typeof Crypto).createHash('sha512').update(text, 'utf16le').digest('hex');
}

/** A Map holds 2^24 entries at most. Past this it starts again, and sorting joins the texts that then repeat. */
const MOST_MAPPED = 2 ** 23;

/** Numbers JS strings in the order in which they come. */
export class StringNumbers {
  /** Most of those so far. A loop looks here first. */
  readonly known = new Map<unknown, number>();
  readonly texts: (string | null)[] = [];
  private readonly long = new Map<unknown, number>();

  /** For one that `known` lacks. */
  numberOf(text: string | null): number {
    const { known, long, texts } = this;
    const [numbers, name] =
      text !== null && text.length > LONGEST_HASHED ? [long, digestOf(text)] : [known, text];
    const found = numbers === long ? long.get(name) : undefined;
    if (found !== undefined) return found;
    if (numbers.size === MOST_MAPPED) numbers.clear();
    if (texts.length % 2 ** 18 === 0) checkHeapRoom(texts.length);
    numbers.set(name, texts.length);
    return texts.push(text) - 1;
  }
}

function keyOfTexts(items: readonly unknown[], argument: string): Key {
  const codes = allocate([items.length], INT32);
  const [data, numbers] = [codes.data as Int32Array, new StringNumbers()];
  const { known } = numbers;
  const numberOf = (item: unknown, row: number): number => {
    if (typeof item === 'string') return numbers.numberOf(item);
    if (isGap(item)) return known.get(null) ?? numbers.numberOf(null);
    throw typeError(expected(`${argument}[${row}]`, 'a string or null, as the others are', describe(item)));
  };
  for (let row = 0; row < data.length; row++) data[row] = known.get(items[row]) ?? numberOf(items[row], row);
  return keyOfNumberedTexts(codes, numbers.texts);
}

function isGap(item: unknown): boolean {
  return item === null || item === undefined || Number.isNaN(item);
}

/** A list of numbers is float64, which would merge bigints that it cannot hold. */
function exactDTypeOf(items: readonly unknown[], argument: string): DTypeInfo | undefined {
  const inexact = items.find((item) => typeof item === 'bigint' && !holdsExactly(FLOAT64, item));
  if (inexact === undefined || items.every((item) => typeof item === 'bigint')) return undefined;
  if (items.some(isGap))
    throw new ValueError(
      expected(argument, 'values that float64 holds, as some are missing', describe(inexact)),
    );
  if (!items.every(isScalar)) return undefined;
  const dtype = [INT64, UINT64].find((each) => items.every((item) => holdsExactly(each, item)));
  if (dtype) return dtype;
  throw new ValueError(
    expected(argument, 'values that float64 holds, as no integer dtype holds them all', describe(inexact)),
  );
}

function keyOfList(items: readonly unknown[], argument: string): Key {
  const first = items.find((item) => !isGap(item));
  if (typeof first === 'string' || (first === undefined && !items.includes(NaN)))
    return keyOfTexts(items, argument);
  const exact = exactDTypeOf(items, argument);
  if (!items.some((item) => item === null || item === undefined))
    return keyOfColumn(toView(items, argument, exact), argument);
  const dtype = isDate(first) ? timeDType(Kind.Datetime, 'ms') : FLOAT64;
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
  if (column.dtype !== OBJECT) return keyOfNumbers(column);
  const values = column.memory.coding?.values;
  if (values instanceof TextList)
    return withoutUnused({ codes: asHeld(column), count: values.length, categories: viewOfTexts(values) });
  if (!values || values.length > column.size) return keyOfList(toNested(column) as unknown[], argument);
  const all = keyOfList(values, argument);
  return withoutUnused({ ...all, codes: recoded(asHeld(column), all.codes) });
}

/** Undefined unless it is an array with one axis. */
function asColumn(value: unknown, argument: string): View | undefined {
  const view = isNDArray(value) || isTypedArray(value) ? toView(value, argument) : undefined;
  return view?.shape.length === 1 ? view : undefined;
}

function toLoneKey(value: unknown, argument: string): Key {
  const key = toKey(value, argument);
  checkAttached(key.codes, argument);
  if (key.categories instanceof View) return key;
  throw typeError(expected(argument, 'one column', 'a key of several'));
}

function toDigit(name: string, value: unknown, argument: string): Digit {
  const column = asColumn(value, argument);
  const digit = column && digitOfColumn(name, column);
  if (digit) return digit;
  const key = toLoneKey(value, argument);
  return digitOfKey(name, key, key.categories as View);
}

type Named = readonly (readonly [name: unknown, column: unknown])[];

function checkRows(columns: Named, rows: readonly number[], argument: string): void {
  if (columns.length === 0) throw new ValueError(expected(argument, 'at least one column', 'none'));
  const odd = rows.findIndex((own) => own !== rows[0]);
  if (odd < 0) return;
  throw new ValueError(
    expected(
      `${argument}.${String(columns[odd][0])}`,
      `${rows[0]} rows, as the first column has`,
      String(rows[odd]),
    ),
  );
}

function keyOfRecord(columns: Named, argument: string): Key {
  const digits = columns.map(([name, column]) =>
    toDigit(String(name), column, `${argument}.${String(name)}`),
  );
  checkRows(
    columns,
    digits.map(({ values }) => values.size),
    argument,
  );
  return keyOfDigits(digits);
}

/** With every combination of its columns' categories. */
export function toCompleteKey(value: unknown, argument: string): Key {
  const columns = isNDArray(value) ? undefined : namedItems(value);
  if (columns) {
    const keys = columns.map(
      ([name, column]) => [String(name), toLoneKey(column, `${argument}.${String(name)}`)] as const,
    );
    checkRows(
      columns,
      keys.map(([, { codes }]) => codes.size),
      argument,
    );
    return completeKey(keys);
  }
  const key = toKey(value, argument);
  if (key.categories instanceof View) return { ...key, isDeclared: true };
  return completeKey(
    Object.entries(key.categories).map(([name, part]) => {
      const own = keyOfColumn(part, argument);
      return [name, { ...own, codes: recoded(key.codes, own.codes) }];
    }),
  );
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
  return named ? keyOfRecord(named, argument) : keyOfColumn(toView(value, argument), argument);
}

export function toCallKey(value: unknown, argument: string): CallKey {
  const column = asColumn(value, argument);
  return column && column.dtype !== OBJECT ? callKeyOfNumbers(column) : forCall(toKey(value, argument));
}
