import * as np from '../../index.js';

import type { DescribeCall } from '../../../types/verbs.js';
import { wrap } from '../../args/brand.js';
import { asDType } from '../../memory/copying.js';
import { FLOAT64, Kind } from '../../view/dtypes.js';
import { NAT } from '../../view/times.js';
import { asArray, asKey, dtypeOf, Table, toPublic, typeName, type Values } from './columns.js';
import { defineVerb } from './define-verb.js';

const FIGURES = ['mean', 'std', 'min', 'p25', 'median', 'p75', 'max'];

function figuresOf(values: Values): number[] {
  const a = wrap(asDType(asArray(values), FLOAT64)) as np.NDArray<'float64'>;
  return [
    np.nanmean(a),
    np.nanstd(a, { ddof: 1 }),
    ...np.nanquantile(a, [0, 0.25, 0.5, 0.75, 1]).toTypedArray(),
  ];
}

function rangeOf(values: Values): bigint[] {
  const times = wrap(asArray(values));
  const ends = np.concatenate([np.nanmin(times, { keepdims: true }), np.nanmax(times, { keepdims: true })]);
  return [...ends.astype('datetime64[ms]').toTypedArray()];
}

function summaryOf(values: Values, name: string) {
  const { kind } = dtypeOf(values);
  const column = (kind === Kind.Object ? toPublic(asKey(values, name)) : wrap(asArray(values))) as np.NDArray;
  const count = np.count(column);
  return {
    count,
    distinct: np.countDistinct(column, { skipNan: true }),
    figures:
      count > 0 && kind !== Kind.Object && kind !== Kind.Datetime
        ? figuresOf(values)
        : FIGURES.map(() => NaN),
    range: count > 0 && kind === Kind.Datetime ? rangeOf(values) : [NAT, NAT],
  };
}

/**
 * A table with a row for each column: its type, how many values it has, and their spread. Gaps are skipped, and `std` divides by
 * n - 1. Dates have `earliest` and `latest` in place of the other figures.
 */
export const describe: DescribeCall<'now'> = defineVerb({ name: 'describe', args: ['t'] }, (t: unknown) => {
  const { columns, rows } = Table.from(t);
  const all = Array.from(columns, ([name, values]) => summaryOf(values, name));
  const column = (dtype: np.DType, pick: (summary: (typeof all)[number]) => number | bigint): np.NDArray =>
    np.array(all.map(pick), { dtype });
  return {
    column: np.categorical([...columns.keys()]),
    dtype: np.categorical(Array.from(columns.values(), typeName)),
    count: column('int64', ({ count }) => count),
    missing: column('int64', ({ count }) => rows - count),
    distinct: column('int64', ({ distinct }) => distinct),
    ...Object.fromEntries(FIGURES.map((name, i) => [name, column('float64', ({ figures }) => figures[i])])),
    earliest: column('datetime64[ms]', ({ range }) => range[0]),
    latest: column('datetime64[ms]', ({ range }) => range[1]),
  };
});
