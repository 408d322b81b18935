// Text and dictionaries, as Categoricals.

import * as arrow from 'apache-arrow';
import * as np from '../index.js';
import type { NoOptions } from '../../types/arrays.js';
import type { ColumnsOf, ColumnsOptions } from '../../types/files.js';
import { toView } from '../args/operands.js';
import { checkOptionNames } from '../args/option-names.js';
import { attribute, describe, expected, typeError } from '../base/errors.js';
import { suggestion } from '../base/suggestions.js';
import { ownKey, type Key } from '../compute/keys/key.js';
import { asColumn } from '../files/columns/casting.js';
import { distinctNames } from '../files/columns/names.js';
import { toPublicColumn, toWantedColumns } from '../files/columns/options.js';
import { toTableSettings, type ColumnType } from '../files/text/settings.js';
import { packBits, unpackBits } from './bitmaps.js';
import { columnOf, firstNull, vectorOf, type AnyVector } from './columns.js';
import { isTable } from './types.js';

export function isText(type: arrow.DataType): boolean {
  return (
    /Utf8/.test(type[Symbol.toStringTag]) ||
    (arrow.DataType.isDictionary(type) && isText(type.dictionary as arrow.DataType))
  );
}

/** A dictionary's texts are decoded once, and not for each row. */
export function categoricalOf(vector: AnyVector): np.Categorical {
  if (!arrow.DataType.isDictionary(vector.type) || vector.length === 0)
    return np.categorical([...vector] as (string | null)[]);
  const known = new Map<unknown, np.Categorical>();
  const chunks = vector.data
    .filter(({ length }) => length > 0)
    .map(({ dictionary, values, length, nullBitmap, nullCount, offset }) => {
      const words =
        known.get(dictionary) ?? np.categorical([...(dictionary ?? []), null] as (string | null)[]);
      known.set(dictionary, words);
      if (nullCount === length) return words.take(np.full(length, -1));
      const indices = np.asarray((values as Int32Array).subarray(0, length), { dtype: 'int64' });
      return words.take(
        nullCount > 0 ? np.where(unpackBits(nullBitmap, offset, length), indices, -1) : indices,
      );
    });
  return np.categorical(chunks.length === 1 ? chunks[0] : np.concatenate(chunks));
}

export function vectorOfKey(key: np.Categorical): AnyVector {
  const { categories, codes, size: length } = key;
  if (!(categories instanceof np.NDArray))
    throw typeError(expected('a', 'one column', 'a key of several parts'));
  if (categories.dtype !== 'object')
    return vectorOf({ values: np.take(categories, codes), valid: undefined });
  const texts = categories.tolist() as (string | null)[];
  const valid = np.notEqual(codes, texts.indexOf(null));
  const nullCount = length - np.countNonzero(valid);
  const dictionary = arrow.vectorFromArray(
    texts.map((text) => text ?? ''),
    new arrow.Utf8(),
  );
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());
  return new arrow.Vector([
    arrow.makeData({
      type,
      length,
      nullCount,
      nullBitmap: nullCount > 0 ? packBits(valid) : undefined,
      data: codes.toTypedArray(),
      dictionary,
    }),
  ]);
}

/** As a record's column: text is a Categorical, and nulls become NaN or NaT. */
export function recordColumnOf(
  vector: AnyVector,
  name: string,
  type?: ColumnType,
  fillValue?: np.Scalar,
): np.NDArray | np.Categorical {
  if (isText(vector.type))
    return toPublicColumn(asColumn(ownKey(categoricalOf(vector)) as Key, undefined, type, name));
  const column = columnOf(vector, `column ${describe(name)}`);
  const gaps =
    column.valid && firstNull(column) !== undefined ? toView(np.logicalNot(column.valid), name) : undefined;
  return toPublicColumn(asColumn(toView(column.values, name), gaps, type, name, fillValue));
}

/** A Table as a record of columns, as `loadColumns` gives one. A repeated name gets a number. */
export function columnsFromArrow<const O extends Pick<ColumnsOptions, 'columns' | 'fillValue'> = NoOptions>(
  table: Pick<arrow.Table, 'numRows' | 'numCols'>,
  options?: O,
): ColumnsOf<O> {
  const { columns, fillValue } = checkOptionNames<ColumnsOptions>('columnsFromArrow', options ?? {}, [
    'columns',
    'fillValue',
  ]);
  try {
    if (!isTable(table)) throw typeError(expected('table', 'a Table or a RecordBatch', describe(table)));
    toTableSettings({ fillValue });
    const names = distinctNames(table.schema.fields.map(({ name }) => name));
    const entries = [...(toWantedColumns(columns) ?? names.map((name) => [name, undefined] as const))].map(
      ([name, type]) => {
        if (!names.includes(name))
          throw new np.ValueError(
            `columns: no column is named ${describe(name)}; ${suggestion(name, names)}`,
          );
        return [
          name,
          recordColumnOf(table.getChildAt(names.indexOf(name)) as AnyVector, name, type, fillValue),
        ];
      },
    );
    return Object.fromEntries(entries) as ColumnsOf<O>;
  } catch (error) {
    throw attribute(error, 'columnsFromArrow');
  }
}
