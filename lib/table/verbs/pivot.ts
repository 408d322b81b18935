import * as np from '../../index.js';

import type { PivotCall } from '../../../types/verbs.js';
import { wrap } from '../../args/brand.js';
import { toText, type Options } from '../../args/options.js';
import { attributed, describe, expected, typeError, ValueError } from '../../base/errors.js';
import { scatterInto } from '../../compute/indexing/scatter.js';
import { withoutUnused, type Key } from '../../compute/keys/key.js';
import { keyOfCells } from '../../compute/keys/packing.js';
import { castLosslessly } from '../../compute/numeric/exact-casts.js';
import { allocate, allocateZeros } from '../../memory/allocate.js';
import { copyInto, copyOf, flatRun, reshaped } from '../../memory/copying.js';
import { Categorical } from '../../ndarray/categorical.js';
import { FLOAT64, INT32, INT64, isInteger, OBJECT } from '../../view/dtypes.js';
import { readOnly } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';
import { formOf, toFoldSpec, type FoldSpec } from '../spec.js';
import { asArray, asKey, dtypeOf, named, Table, toPublic, toValues } from './columns.js';
import { defineVerb } from './define-verb.js';
import { fillerOf } from './gaps.js';

function toFold({ values, fold = values === undefined ? 'count' : 'sum' }: Options): FoldSpec {
  const [name, ...options] = Array.isArray(fold) ? (fold as unknown[]) : [fold];
  const columns = values === undefined ? [] : [toText(values, 'values')];
  return attributed('fold', () => {
    const { definition, inputs } = formOf(toText(name, 'its name'));
    if (!definition || inputs > 1)
      throw new ValueError(expected('its name', 'an exact fold of one column', describe(name)));
    if (columns.length === 0 && name !== 'count')
      throw typeError(`${describe(name)} needs values, the name of a column`);
    return toFoldSpec('values', [name, ...columns, ...options]);
  });
}

/** An entry for each category. */
function foldBy(
  key: Key,
  table: Table,
  { fold, columns, options: { q, ...options }, where, weights }: FoldSpec,
): View {
  const column = (name: string | undefined, option: string): unknown =>
    name === undefined ? undefined : wrap(asArray(table.get(name, option)));
  const name = columns.at(0);
  const values = name === undefined ? key.codes : table.get(name, 'values');
  const a = dtypeOf(values) === OBJECT ? toPublic(asKey(values, name as string)) : wrap(asArray(values));
  const all = {
    ...options,
    where: column(where, 'where'),
    weights: column(weights, 'weights'),
    by: new Categorical(key),
  };
  if (a instanceof Categorical && !/^(first|last|count|countDistinct)$/.test(fold))
    throw typeError(`values: ${named(name as string)} is text, which has no ${fold}`);
  const run = Reflect.get(np, fold) as (...args: unknown[]) => unknown;
  return asArray(
    toValues(
      attributed(name === undefined ? 'fold' : named(name), () =>
        run(a, ...(q === undefined ? [] : [q]), all),
      ),
      'values',
    ),
  );
}

/** What the fold gives for a group with no rows. */
function emptyCell(table: Table, spec: FoldSpec): View {
  try {
    return foldBy(
      { codes: allocate([0], INT32), count: 1, categories: allocateZeros([1], INT32) },
      table.slice(0, 0),
      spec,
    );
  } catch (error) {
    if (!(error instanceof Error && 'code' in error)) throw error;
    throw new ValueError(
      `a cell has no rows, and so no ${spec.fold} of ${named(spec.columns[0])}; give fillValue`,
    );
  }
}

/** Integers become floats for a value such as NaN. */
function widenedFor(fillValue: unknown, cells: View): View {
  const isFloat = typeof fillValue === 'number' && !Number.isInteger(fillValue);
  return (isFloat && isInteger(cells.dtype) && castLosslessly(cells, FLOAT64)) || cells;
}

/**
 * A grid with one fold of `values` for each pair of labels. Labels ascend, with a missing one last. Categories that you gave a
 * Categorical keep their order, and are all there.
 */
export const pivot: PivotCall<'now'> = defineVerb(
  { name: 'pivot', args: ['t'], options: ['rows', 'columns', 'values', 'fold', 'fillValue'] },
  (t: unknown, options: Options) => {
    const [table, spec, { fillValue }] = [Table.from(t), toFold(options), options];
    const keys = (['rows', 'columns'] as const).map((option) => {
      const name = toText(options[option], `${option} (the name of a column)`);
      const values = table.get(name, option);
      const key = asKey(values, name);
      return [name, key === values && !key.isDeclared ? withoutUnused(key) : key] as const;
    });
    if (keys[0][0] === keys[1][0])
      throw new ValueError(`columns: ${named(keys[0][0])} labels the rows already`);
    const [key, places] = keyOfCells(keys);
    const shape = keys.map(([, { count }]) => count);
    let cells = widenedFor(fillValue, foldBy(key, table, spec));
    if (cells.size < shape[0] * shape[1]) {
      const filler =
        fillValue === undefined ? emptyCell(table, spec) : fillerOf(cells.dtype, fillValue, 'the result');
      const all = copyInto(allocate([shape[0] * shape[1]], cells.dtype), filler);
      scatterInto(all, [flatRun(places, INT64)], cells);
      cells = all;
    }
    const [rows, columns] = keys.map(([, { categories }]) => wrap(readOnly(categories as View)));
    return { rows, columns, values: wrap(reshaped(cells.dtype === OBJECT ? copyOf(cells) : cells, shape)) };
  },
);
