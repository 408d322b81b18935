// What the readers of records share.

import { wrap } from '../../args/brand.js';
import { namedItems, toDType, toFlag, toStrings, type Options } from '../../args/options.js';
import { describe, expected, typeError } from '../../base/errors.js';
import { Categorical } from '../../ndarray/categorical.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { View } from '../../view/view.js';
import { toTableSettings, type TableSettings } from '../text/settings.js';
import type { ColumnValues } from './casting.js';
import type { ColumnType } from './column.js';

/** The `columns` option. */
export function toWantedColumns(value: unknown): Map<string, ColumnType> | undefined {
  if (value === undefined) return undefined;
  const named = Array.isArray(value)
    ? toStrings(value, 'columns').map((name) => [name, undefined] as const)
    : namedItems(value);
  if (!named?.length)
    throw typeError(
      expected(
        'columns',
        "names with their dtypes, such as { price: 'float64' }, or a list of names",
        describe(value),
      ),
    );
  const toType = (type: unknown, name: string): ColumnType => {
    if (type === undefined || type === 'text') return type;
    return type === 'object' ? 'text' : toDType(type, `columns.${name} (or 'text')`);
  };
  return new Map(named.map(([name, type]) => [String(name), toType(type, String(name))]));
}

export function toColumnSettings(
  options: Options,
  wanted: ReadonlyMap<string, ColumnType> | undefined,
): TableSettings {
  const dayFirst = options.dayFirst === undefined ? undefined : toFlag(options.dayFirst, 'dayFirst');
  return {
    ...toTableSettings({ ...options, usecols: wanted && [...wanted.keys()] }),
    expectsNames: true,
    dayFirst,
  };
}

export function toPublic(
  columns: readonly (readonly [string, ColumnValues])[],
): [string, NDArray | Categorical][] {
  return columns.map(([name, values]) => [
    name,
    values instanceof View ? wrap(values) : new Categorical(values),
  ]);
}
