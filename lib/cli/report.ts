// The figures for a table, as plain data.

import * as np from '../index.js';

import { describe, expected } from '../base/errors.js';
import type { Column, Table } from './tables.js';

/** Times are ISO text. Infinities, and whole numbers that a double would round, are text too. */
export type Value = number | string | boolean | null;

export const QUANTILES = { min: 0, p5: 0.05, p25: 0.25, median: 0.5, p75: 0.75, p95: 0.95, max: 1 };
export type Figures = Record<keyof typeof QUANTILES | 'mean', Value>;

export type ColumnReport = { readonly name: string; readonly type: string; readonly missing: number } & (
  | (Figures & { readonly histogram: { readonly edges: Value[]; readonly counts: number[] } })
  | { readonly distinct: number; readonly commonest: { readonly value: Value; readonly count: number }[] }
);

export interface GroupReport {
  readonly key: Readonly<Record<string, Value>>;
  readonly rows: number;
  readonly columns: Readonly<Record<string, Figures & { readonly missing: number }>>;
}

export interface Report {
  readonly file: string;
  readonly rows: number;
  readonly columns: ColumnReport[];
  /** The largest first. */
  readonly groups?: GroupReport[];
  readonly groupCount?: number;
}

const BINS = 12;

function valuesOf(array: np.NDArray): Value[] {
  if (array.dtype.startsWith('datetime')) return array.toJSON() as Value[];
  return (array.tolist() as (Value | bigint)[]).map((value) => {
    if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    return typeof value !== 'number' || Number.isFinite(value)
      ? value
      : Number.isNaN(value)
        ? null
        : String(value);
  });
}

function isMeasure(column: Column): column is np.NDArray {
  return column instanceof np.NDArray && column.dtype !== 'bool';
}

/** One for each category. */
function figuresOf(given: np.NDArray, by: np.Categorical | undefined): Figures[] {
  const column = given.dtype === 'float16' ? given.astype('float32') : given;
  const options = { by: by ?? np.zeros(column.size, { dtype: 'int8' }) };
  const none = np.full(1, NaN);
  const quantiles = np.nanquantile(column, Object.values(QUANTILES), options);
  // The ends keep the column's dtype, so that large whole numbers stay exact.
  const folds = { min: np.nanmin, max: np.nanmax, mean: np.nanmean };
  const lists = [...Object.keys(QUANTILES), 'mean'].map((name, i) => {
    const fold = Reflect.get(folds, name) as typeof np.nanmax | undefined;
    return [
      name,
      valuesOf(column.size === 0 ? none : fold ? fold(column, options) : quantiles.slice(i)),
    ] as const;
  });
  return lists[0][1].map(
    (_, group) => Object.fromEntries(lists.map(([name, values]) => [name, values[group]])) as Figures,
  );
}

function histogramOf(column: np.NDArray): { edges: Value[]; counts: number[] } {
  const isTime = column.dtype.includes('[');
  const numbers = np.asarray(column, { dtype: 'float64' });
  const finite = numbers.mask(numbers.isfinite());
  if (finite.size === 0) return { edges: [], counts: [] };
  // Halves, so that the range of the largest floats does not overflow.
  const [low, high] = [finite.min() / 2, finite.max() / 2];
  const edges = np.unique(np.append(np.linspace(low, high, { num: BINS + 1 }), high).multiply(2));
  const counts =
    edges.size === 1
      ? [finite.size]
      : (np.histogram(finite, { bins: edges })[0].astype('float64').tolist() as number[]);
  const shown = edges.size === 1 ? np.repeat(edges, 2) : edges;
  return { edges: valuesOf(isTime ? shown.astype('int64').astype(column.dtype) : shown), counts };
}

function reportColumn(name: string, column: Column, top: number): ColumnReport {
  if (isMeasure(column))
    return {
      name,
      type: column.dtype,
      missing: np.countNonzero(column.notEqual(column)),
      ...figuresOf(column, undefined)[0],
      histogram: histogramOf(column),
    };
  const key = np.categorical(column);
  const [categories, counts] = [key.categories as np.NDArray, key.counts.astype('float64')];
  const missing = categories.size > 0 && categories.get(-1) === null ? counts.get(-1) : 0;
  const distinct = categories.size - Math.sign(missing);
  const [most, which] = np.topK(counts.slice(`:${distinct}`), top);
  return {
    name,
    type: column instanceof np.NDArray ? column.dtype : 'text',
    missing,
    distinct,
    commonest: valuesOf(categories.take(which)).map((value, i) => ({ value, count: most.get(i) })),
  };
}

function reportGroups(
  { columns }: Table,
  names: readonly string[],
  top: number,
): Pick<Report, 'groups' | 'groupCount'> {
  const parts = names.map((name) => {
    const column = columns.get(name);
    if (column) return [name, column] as const;
    throw new np.ValueError(
      expected(
        '--by',
        `one of ${[...columns.keys()]
          .slice(0, 30)
          .map((each) => describe(each))
          .join(', ')}`,
        describe(name),
      ),
    );
  });
  const all = np.categorical(Object.fromEntries(parts));
  const [rows, largest] = np.topK(all.counts.astype('float64'), Math.min(top, all.counts.size));
  const isShown = np.isin(all.codes, largest);
  const by = np.categorical(all.codes.mask(isShown), { categories: largest });
  const keys = Object.entries(all.categories as Record<string, np.NDArray>).map(
    ([name, values]) => [name, valuesOf(values.take(largest))] as const,
  );
  const measures = [...columns].flatMap(([name, column]) => {
    if (!isMeasure(column) || names.includes(name)) return [];
    const values = column.mask(isShown);
    return [
      { name, figures: figuresOf(values, by), missing: np.countNonzero(values.notEqual(values), { by }) },
    ];
  });
  const groups = Array.from(rows.toTypedArray(), (count, group) => ({
    key: Object.fromEntries(keys.map(([name, values]) => [name, values[group]])),
    rows: count,
    columns: Object.fromEntries(
      measures.map(({ name, figures, missing }) => [
        name,
        { missing: Number(missing.get(group)), ...figures[group] },
      ]),
    ),
  }));
  return { groupCount: all.counts.size, groups };
}

export function reportOn(
  table: Table,
  by: readonly string[],
  most: { values: number; groups: number },
): Report {
  const groups = by.length > 0 && reportGroups(table, by, most.groups);
  return {
    file: table.title,
    rows: table.rows,
    columns: [...table.columns].map(([name, column]) => reportColumn(name, column, most.values)),
    ...groups,
  };
}
