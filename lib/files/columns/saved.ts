// The columns that are to be written, in the same form for every format.

import { toView } from '../../args/operands.js';
import { namedItems, toStrings, toText } from '../../args/options.js';
import { describe, expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { unknownColumn } from '../../base/suggestions.js';
import { progression } from '../../compute/indexing/indices.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { ownKey } from '../../compute/keys/key.js';
import { toKey } from '../../compute/keys/to-key.js';
import { isoTexts } from '../../compute/listing/iso-texts.js';
import { asHeld, textsOf } from '../../memory/coded.js';
import { flatRun } from '../../memory/copying.js';
import { INT64, Kind, type DTypeInfo } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { sliceAxis } from '../../view/reshaping.js';
import { View } from '../../view/view.js';

export interface SavedColumn {
  readonly name: string;
  readonly rows: number;
  /** `object` for text. */
  readonly dtype: DTypeInfo;
  whole(): View;
  /** Gives any of its rows as `convert` makes them. A category is converted once, however many rows have it. */
  converted<Item>(convert: (values: View) => Item[]): (start: number, count: number) => Item[];
}

/** A table in parts, which all have the first one's names and dtypes. */
export interface SavedTable {
  readonly first: readonly SavedColumn[];
  /** The first too. It is gone through once. */
  readonly parts: Iterable<readonly SavedColumn[]>;
}

function toColumn(value: unknown, name: string): SavedColumn {
  const argument = `column ${describe(name)}`;
  const isTextList = Array.isArray(value) && value.some((item) => typeof item === 'string' || item === null);
  const key = isTextList ? toKey(value, argument) : ownKey(value);
  if (key) {
    const { codes, categories } = key;
    if (!(categories instanceof View))
      throw typeError(expected(argument, 'one column', 'a key of several parts'));
    const codesFrom = (start: number, count: number): View => sliceAxis(asHeld(codes), 0, start, count);
    const rowsFrom = (start: number, count: number): View =>
      takeAlong(categories, flatRun(codesFrom(start, count), INT64));
    return {
      name,
      rows: codes.size,
      dtype: categories.dtype,
      whole: () => rowsFrom(0, codes.size),
      converted(convert) {
        // Texts that are still bytes become strings a few at a time.
        if (textsOf(categories)) return (start, count) => convert(rowsFrom(start, count));
        const items = convert(categories);
        return (start, count) => (toNested(codesFrom(start, count)) as number[]).map((code) => items[code]);
      },
    };
  }
  const column = toView(value, argument);
  if (column.shape.length !== 1)
    throw new ValueError(expected(argument, 'one axis', `shape ${formatShape(column.shape)}`));
  // Reading a slice of a column that is held as codes would expand all of it.
  const rowsFrom = (start: number, count: number): View =>
    column.memory.coding ? takeAlong(column, progression(start, count)) : sliceAxis(column, 0, start, count);
  return {
    name,
    rows: column.size,
    dtype: column.dtype,
    whole: () => column,
    converted: (convert) => (start, count) => convert(rowsFrom(start, count)),
  };
}

function chosen(named: readonly [unknown, unknown][], wanted: unknown): readonly [unknown, unknown][] {
  if (wanted === undefined) return named;
  const [all, names] = [new Map(named), toStrings(wanted, 'options.columns')];
  if (names.length === 0 || new Set(names).size < names.length)
    throw new ValueError(expected('options.columns', 'one or more distinct names', describe(wanted)));
  return names.map((name) => [name, all.get(checkName(name, 'options.columns', all))]);
}

export function checkName(name: string, option: string, known: ReadonlyMap<unknown, unknown>): string {
  if (known.has(name)) return name;
  throw unknownColumn(name, option, Array.from(known.keys(), String));
}

/** `wanted` has the names of those to write, in order. */
export function toSavedColumns(given: unknown, wanted?: unknown): SavedColumn[] {
  const named = namedItems(given);
  if (!named?.length)
    throw typeError(expected('columns', 'a record or a Map with at least one column', describe(given)));
  const columns = chosen(named, wanted).map(([name, value]) => toColumn(value, toText(name, 'a name')));
  const [{ rows }] = columns;
  const odd = columns.find((column) => column.rows !== rows);
  if (!odd) return columns;
  throw new ValueError(
    expected(`column ${describe(odd.name)}`, `${rows} rows, like the first`, String(odd.rows)),
  );
}

/** Stretches of rows that have about so many cells, so that few JS values are alive at a time. */
export function* rowSteps(
  columns: readonly SavedColumn[],
  cells = 2 ** 16,
): Generator<[start: number, count: number], void> {
  const [[{ rows }], step] = [columns, Math.ceil(cells / Math.max(16, columns.length))];
  for (let start = 0; start < rows; start += step) yield [start, Math.min(step, rows - start)];
}

/** `refused` finds what the format cannot hold. */
export function toSavedText(text: unknown, refused?: RegExp): string | null {
  if (text !== null && typeof text !== 'string')
    throw typeError(expected('columns', 'text, numbers or times', describe(text)));
  if (text === null || !refused?.test(text)) return text;
  throw new ValueError(expected('columns', 'text that a file can hold', describe(text)));
}

/** Dates in ISO's form, and lengths of time as counts of their unit. */
export function wordsOfTimes(values: View): (string | null)[] {
  if (values.dtype.kind === Kind.Datetime) return isoTexts(values, '');
  return (toNested(values) as (bigint | null)[]).map((ticks) => (ticks === null ? null : String(ticks)));
}
