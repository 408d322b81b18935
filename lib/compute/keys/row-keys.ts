// Columns with a value for each row, where texts are places in a list that need not be sorted.

import { isNDArray, wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { namedItems } from '../../args/options.js';
import { expected, typeError, ValueError } from '../../base/errors.js';
import { asHeld } from '../../memory/coded.js';
import { copyOf, flatRun } from '../../memory/copying.js';
import { checkAttached } from '../../memory/disposal.js';
import { mapped } from '../../memory/mapping.js';
import { INT32, INT64, isTypedArray, OBJECT, UINT32 } from '../../view/dtypes.js';
import { sliceAxis } from '../../view/reshaping.js';
import { sliceView } from '../../view/slicing.js';
import { View } from '../../view/view.js';
import { takeAlong } from '../indexing/take.js';
import { KEY, ownKey, type Key } from './key.js';
import { numberedTextsOf } from './numbered-texts.js';
import { concatenated, keyOfLooseTexts, unsortedOf, type NumberedTexts } from './text-keys.js';
import { keyOfColumn, toKey } from './to-key.js';

export type Column = View | NumberedTexts;

/** A key's columns. A lone one has no name. */
export type KeyColumns = ReadonlyMap<string | undefined, Column>;

export function lengthOf(column: Column): number {
  return (column instanceof View ? column : column.codes).size;
}

export function packedCodes({ codes }: NumberedTexts): View {
  return flatRun(asHeld(checkAttached(codes, 'by')), INT32);
}

export function rowsAt(column: Column, positions: View): Column {
  if (column instanceof View) return takeAlong(column, positions);
  return { texts: column.texts, codes: takeAlong(asHeld(column.codes), positions) };
}

export function someRows(column: Column, start: number, count: number): Column {
  if (column instanceof View) return sliceAxis(column, 0, start, count);
  return { texts: column.texts, codes: sliceAxis(column.codes, 0, start, count) };
}

/** A flag for each row. */
export function hasText(column: NumberedTexts): View {
  const { bounds } = column.texts;
  const isListedFirst = bounds.size < 2 * column.codes.size;
  const all = bounds.with([bounds.size / 2, 2], [2, 1]);
  const codes = flatRun(asHeld(column.codes), INT64);
  const pairs = isListedFirst ? all : takeAlong(all, codes);
  const flags = mapped('lessEqual', UINT32, sliceView(pairs, [':', 0]), sliceView(pairs, [':', 1]));
  return isListedFirst ? takeAlong(flags, codes) : flags;
}

/** With memory of its own, and only the categories that its rows have. */
export function keyOfRows(column: Column): Key {
  if (column instanceof View) return keyOfColumn(column, 'by');
  const used = keyOfColumn(asHeld(column.codes), 'by');
  const { bytes, bounds } = column.texts;
  const pairs = takeAlong(bounds.with([bounds.size / 2, 2], [2, 1]), flatRun(used.categories as View, INT64));
  return keyOfLooseTexts(copyOf(used.codes), concatenated([{ bytes, bounds: flatRun(pairs) }]));
}

function ofCategories(categories: View, codes: View): Column {
  if (categories.dtype !== OBJECT) return takeAlong(categories, flatRun(asHeld(codes), INT64));
  return { ...numberedTextsOf({ codes, count: categories.size, categories }, true), isInOrder: true };
}

export function columnsOfKey(key: Key): KeyColumns {
  const loose = unsortedOf(key);
  if (loose) return new Map([[undefined, loose]]);
  const { categories, codes } = key;
  checkAttached(codes, 'by');
  if (categories instanceof View) return new Map([[undefined, ofCategories(categories, codes)]]);
  return new Map(
    Object.entries(categories).map(([name, part]) => {
      const values = takeAlong(part, flatRun(asHeld(codes), INT64));
      return [name, toColumn(wrap(values), name)];
    }),
  );
}

/** From what a key may be made of. Numbers are not looked at, so this costs nothing for an array. */
export function toColumn(value: unknown, argument: string): Column {
  const isList = Array.isArray(value) && value.length > 0 && value.every((item) => typeof item === 'number');
  const view = isList || isNDArray(value) || isTypedArray(value) ? toView(value, argument) : undefined;
  if (view?.shape.length === 1 && view.dtype !== OBJECT) return view;
  const column = columnsOfKey(toKey(value, argument)).get(undefined);
  if (column) return column;
  throw typeError(expected(argument, 'one column', 'a key of several'));
}

export function toKeyColumns(value: unknown, argument: string): KeyColumns {
  const [key, named] = [ownKey(value), isNDArray(value) ? undefined : namedItems(value)];
  if (key) return columnsOfKey(key);
  if (isNDArray(value) || isTypedArray(value) || Array.isArray(value))
    return new Map([[undefined, toColumn(value, argument)]]);
  if (!named?.length) return columnsOfKey(toKey(value, argument));
  const columns = named.map(([name, part]): [string, Column] => [
    String(name),
    toColumn(part, `${argument}.${String(name)}`),
  ]);
  const rows = lengthOf(columns[0][1]);
  const odd = columns.find(([, column]) => lengthOf(column) !== rows);
  if (!odd) return new Map(columns);
  throw new ValueError(
    expected(`${argument}.${odd[0]}`, `${rows} rows, as the first column has`, String(lengthOf(odd[1]))),
  );
}

/** Of columns that have no text that no row has. It takes over their memory. */
export function keyOfColumns(columns: KeyColumns): Key {
  const partOf = (column: Column): object =>
    column instanceof View ? wrap(column) : { [KEY]: keyOfLooseTexts(column.codes, column.texts) };
  const lone = columns.get(undefined);
  return toKey(
    lone ? partOf(lone) : new Map(Array.from(columns, ([name, column]) => [name, partOf(column)])),
    'by',
  );
}
