// The names and dtypes of columns pass through `aggregate`.

import * as np from 'ndfold';
import type { Column, NDArray, TextColumn } from 'ndfold';
import * as later from 'ndfold/promises';
import { aggregate, Aggregator, type AggregatorJson } from 'ndfold/table';
import { typeOf } from './type-of.js';

const columns = {
  shop: 'text',
  day: 'datetime64[D]',
  units: 'int32',
  price: 'float32',
  paid: 'bool',
} as const;

const plain = aggregate(['a.csv', 'b.parquet'], {
  columns,
  where: 'paid',
  by: ['shop', 'day'],
  folds: {
    rows: ['count'],
    units: ['sum', 'units'],
    usual: ['mean', 'price'],
    span: ['ptp', 'day'],
    last: ['last', 'shop'],
    p99: ['quantile', 'units', { q: 0.99 }],
    trend: ['slope', 'day', 'price'],
  },
});
typeOf(plain.shop).is<TextColumn>();
typeOf(plain.day).is<Column<'datetime64[D]'>>();
typeOf(plain.rows).is<Column<'int64'>>();
typeOf(plain.units).is<Column<'int64'>>();
typeOf(plain.usual).is<Column<'float32'>>();
typeOf(plain.span).is<Column<'timedelta64[D]'>>();
typeOf(plain.last).is<TextColumn>();
typeOf(plain.p99).is<Column<'float64'>>();
typeOf(plain.trend).is<Column<'float64'>>();
// @ts-expect-error: neither a key nor a fold
void plain.price;

const derived = await later.aggregate(process.stdin, {
  columns,
  derive: (t) => ({ ...t, revenue: t.units.multiply(t.price), month: np.floorTime(t.day, '1M') }),
  by: 'month',
  folds: { revenue: ['sum', 'revenue'] },
  signal: AbortSignal.timeout(1),
});
typeOf(derived.revenue).is<Column<'float64'>>();

declare const counts: NDArray<'uint8'>;
const inMemory = aggregate({ who: ['a'], counts }, { by: 'who', folds: { most: ['max', 'counts'] } });
typeOf(inMemory.who).is<TextColumn>();
typeOf(inMemory.most).is<Column<'uint8'>>();

const filtered = aggregate(
  { counts },
  {
    derive: (t) => ({ twice: t.counts.multiply(2), many: t.counts.greater(1) }),
    where: 'many',
    by: 'twice',
    folds: { rows: ['count'] },
  },
);
typeOf(filtered.twice).is<Column<'uint8'>>();

// With no types given, any name will do, and the answer can go on to other functions.
const untyped = aggregate('a.csv', { by: 'shop', folds: { total: ['sum', 'price'] } });
np.saveColumns('b.csv', untyped);
np.sum(untyped.total);

// @ts-expect-error: a misspelt column
aggregate('a.csv', { columns, folds: { total: ['sum', 'prise'] } });
// @ts-expect-error: a misspelt key
aggregate('a.csv', { columns, by: 'shops', folds: { rows: ['count'] } });
// @ts-expect-error: a key that derive does not give
aggregate('a.csv', { columns, derive: (t) => ({ twice: t.units.multiply(2) }), by: 'shop', folds: {} });
// @ts-expect-error: a misspelt option
aggregate('a.csv', { columns, bye: 'shop', folds: { rows: ['count'] } });
// @ts-expect-error: a quantile needs q
aggregate('a.csv', { folds: { usual: ['quantile', 'price'] } });
// @ts-expect-error: only the promise form takes a stream
aggregate(process.stdin, { folds: { rows: ['count'] } });

const aggregator = new Aggregator({ by: 'who', folds: { rows: ['count'], most: ['max', 'counts'] } });
const json: AggregatorJson = aggregator.update({ who: ['a'], counts }).toJSON();
typeOf(aggregator.merge(Aggregator.fromJSON(json)).result().rows).is<Column<'int64'>>();
typeOf(aggregator.result<{ who: string[]; counts: typeof counts }>().most).is<Column<'uint8'>>();
