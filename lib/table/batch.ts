// Some rows of a table, and the records that they come from and go to.

import { isNDArray, wrap } from '../args/brand.js';
import { orderedItems } from '../args/records.js';
import { describe, expected, typeError, ValueError } from '../base/errors.js';
import { unknownColumn } from '../base/suggestions.js';
import { ownKey, rowsOf } from '../compute/keys/key.js';
import { keyOfRows, lengthOf, someRows, toColumn, type Column } from '../compute/keys/row-keys.js';
import { toView } from '../args/operands.js';
import { Categorical } from '../ndarray/categorical.js';
import type { NDArray } from '../ndarray/ndarray.js';
import { isTypedArray, type DTypeInfo } from '../view/dtypes.js';
import { sliceAxis } from '../view/reshaping.js';
import { View } from '../view/view.js';

export interface Batch {
  readonly rows: number;
  readonly columns: ReadonlyMap<string, Column>;
}

export type PublicColumn = NDArray | Categorical;
export type ColumnType = DTypeInfo | 'text';

export function typeOf(column: Column): ColumnType {
  return column instanceof View ? column.dtype : 'text';
}

export function nameOfType(type: ColumnType): string {
  return type === 'text' ? type : type.name;
}

export function toPublic(column: Column): PublicColumn {
  return column instanceof View ? wrap(column) : new Categorical(keyOfRows(column));
}

/** Without reading it. Undefined for what has no plain length. */
function sizeOf(value: unknown): number | undefined {
  if (isNDArray(value)) return value.ndim === 1 ? value.size : undefined;
  if (Array.isArray(value) || isTypedArray(value)) return (value as ArrayLike<unknown>).length;
  return rowsOf(ownKey(value));
}

export function toEntries(record: unknown, argument: string): Map<string, unknown> {
  const items = orderedItems(record);
  if (items) return new Map(items.map(([name, value]) => [String(name), value]));
  throw typeError(expected(argument, 'a record of columns', describe(record)));
}

export function commonLength(
  lengths: readonly (readonly [name: string, rows: number | undefined])[],
): number {
  const known = lengths.filter(([, rows]) => rows !== undefined);
  const [name, rows = 0] = known.at(0) ?? [];
  const odd = known.find(([, own]) => own !== rows);
  if (!odd) return rows;
  throw new ValueError(
    expected(`column ${describe(odd[0])}`, `${rows} rows, as ${describe(name)} has`, String(odd[1])),
  );
}

export function checkNames(wanted: ReadonlyMap<string, string>, known: ReadonlyMap<string, unknown>): void {
  for (const [name, option] of wanted) if (!known.has(name)) throw unknownColumn(name, option, known.keys());
}

/** `wanted` has the names of the columns to take, each with the option that asks for it. */
export function toBatch(record: unknown, wanted: ReadonlyMap<string, string>, argument: string): Batch {
  const entries = toEntries(record, argument);
  checkNames(wanted, entries);
  const names =
    wanted.size > 0
      ? [...wanted.keys()]
      : [...entries.keys()].filter((name) => sizeOf(entries.get(name)) === undefined).slice(0, 1);
  const columns = new Map(
    names.map((name) => [name, toColumn(entries.get(name), `column ${describe(name)}`)]),
  );
  const rows = commonLength(
    [...entries].map(([name, value]) => [
      name,
      columns.has(name) ? lengthOf(columns.get(name) as Column) : sizeOf(value),
    ]),
  );
  return { rows, columns };
}

type Cutter = (start: number, count: number) => PublicColumn;

function cutterOf(value: unknown, argument: string): [rows: number, cut: Cutter] {
  if (Array.isArray(value)) {
    const items = value as unknown[];
    // Its first value goes before each part, so that one with only gaps has the list's type.
    const first = items.find((item) => item !== null && item !== undefined) ?? null;
    const cut: Cutter = (start, count) =>
      toPublic(
        someRows(toColumn([first].concat(items.slice(start, start + count) as never), argument), 1, count),
      );
    return [items.length, items.length > 0 ? cut : () => wrap(toView([], argument))];
  }
  const key = ownKey(value);
  if (key)
    return [
      rowsOf(key) as number,
      (start, count) => new Categorical({ ...key, codes: sliceAxis(key.codes, 0, start, count) }),
    ];
  const column = toColumn(value, argument);
  return [lengthOf(column), (start, count) => toPublic(someRows(column, start, count))];
}

export interface Part {
  readonly record: Record<string, PublicColumn>;
  /** How many rows it and the earlier parts have, and the whole has. */
  readonly rows: number;
  readonly totalRows: number;
}

/** A list is converted a part at a time, and so its parts are shorter. */
const MOST_LISTED = 2 ** 14;

/** Even a record with no rows has one part. Without `wanted`, they have all of its columns. */
export function* partsOf(
  record: unknown,
  wanted: ReadonlyMap<string, string> | undefined,
  mostRows: number,
): Generator<Part, void> {
  const entries = toEntries(record, 'source');
  if (wanted) checkNames(wanted, entries);
  const names = wanted?.size ? [...wanted.keys()] : [...entries.keys()].slice(0, wanted ? 1 : undefined);
  const cutters = new Map(
    names.map((name) => [name, cutterOf(entries.get(name), `column ${describe(name)}`)]),
  );
  const totalRows = commonLength(
    [...entries].map(([name, value]) => [name, cutters.get(name)?.[0] ?? sizeOf(value)]),
  );
  const lists = names.filter((name) => Array.isArray(entries.get(name))).length;
  const step = lists > 0 ? Math.ceil(MOST_LISTED / Math.sqrt(lists)) : mostRows;
  for (let start = 0; start === 0 || start < totalRows; start += step) {
    const count = Math.min(step, totalRows - start);
    const part = Object.fromEntries(Array.from(cutters, ([name, [, cut]]) => [name, cut(start, count)]));
    yield { record: part, rows: start + count, totalRows };
  }
}
