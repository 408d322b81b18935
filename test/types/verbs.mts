// The names and dtypes of columns pass through the verbs, and no script needs a cast.

import * as np from 'ndfold';
import type { Categorical, NDArray, Texts } from 'ndfold';
import * as later from 'ndfold/promises';
import {
  aggregate,
  columnNames,
  concatenate,
  describe,
  distinct,
  format,
  fromRows,
  lookup,
  mask,
  pivot,
  slice,
  sortBy,
  take,
  toRows,
} from 'ndfold/table';
import type { Column, Labels, Row, TextColumn } from 'ndfold/table';
import { typeOf } from './type-of.js';

interface Order {
  id: bigint;
  shop: string | null;
  price: number | null;
  paid: boolean;
  at: Date;
  note?: string;
  refund: bigint | null;
}
declare const orders: Order[];

const t = fromRows(orders);
typeOf(t.id).is<Column<'int64'>>();
typeOf(t.shop).is<TextColumn>();
typeOf(t.price).is<Column<'float64'>>();
typeOf(t.paid).is<Column<'bool'>>();
typeOf(t.at).is<Column<'datetime64[ms]'>>();
typeOf(t.note).is<TextColumn>();
typeOf(t.refund).is<Column<'int64'> | Column<'float64'> | TextColumn>();
typeOf(fromRows(orders, { fillValue: 0 }).refund).is<Column<'int64'>>();
typeOf(fromRows(orders, { columns: ['price'] })).is<{ price: Column<'float64'> }>();
typeOf(fromRows(orders, { columns: { id: 'text', price: 'float32' } })).is<{
  id: TextColumn;
  price: Column<'float32'>;
}>();
// @ts-expect-error: a misspelt field
fromRows(orders, { columns: { id: 'text', prise: 'float64' } });
// @ts-expect-error: the same in a list
fromRows(orders, { columns: ['prise'] });
// Drivers often do not know their rows' type.
declare const [unknowns, anys, records]: [
  unknown[],
  ReturnType<typeof JSON.parse>[],
  Record<string, unknown>[],
];
typeOf(fromRows(unknowns, { columns: { n: 'int32' } }).n).is<Column<'int32'>>();
typeOf(fromRows(anys, { columns: { n: 'int32' } }).n).is<Column<'int32'>>();
typeOf(fromRows(records, { columns: { n: 'int32' } }).n).is<Column<'int32'>>();
typeOf(fromRows(anys).n).is<Column | TextColumn>();
typeOf(fromRows(unknowns).n).is<Column | TextColumn>();

// A result's lists are precise.
typeOf(t.price.tolist()).is<number[]>();
typeOf(t.price.mask(t.paid).slice(':3').tolist()).is<number[]>();
typeOf(t.id.toJSON()).is<(number | string)[]>();
typeOf(t.at.toJSON()).is<(string | null)[]>();
typeOf(t.shop.tolist()).is<(string | null)[]>();
typeOf(t.shop.categories.tolist()).is<(string | null)[]>();
typeOf(t.shop.get(0)).is<string | null>();
// So are those of any other array, through toArray.
const loaded = np.loadColumns('a.csv', { columns: { shop: 'text', units: 'int32', 2024: 'float64' } });
typeOf(np.sum(loaded.units, { by: loaded.shop }).toArray()).is<bigint[]>();
typeOf(np.mean(loaded.units, { by: loaded.shop }).toArray({ json: true })).is<(number | null)[]>();
typeOf(loaded.shop.categories.toArray()).is<(string | null)[]>();
typeOf(loaded.shop.toArray()).is<(string | null)[]>();
typeOf(t.shop.toArray()).is<(string | null)[]>();
typeOf(t.shop.categories.toArray()).is<(string | null)[]>();

// Columns and plain arrays stand in for each other.
let price = t.price;
price = price.multiply(2);
typeOf(np.sum(price)).is<number>();
typeOf(np.cumsum(t.id, { by: t.shop })).is<NDArray<'int64'>>();
let sorted = sortBy(loaded, ['shop', '2024'], { descending: [true, false] });
if (sorted.units.size > 9) sorted = loaded;
sorted satisfies { shop: Categorical<Texts>; units: NDArray<'int32'> };
np.saveColumns('b.csv', sorted, { columns: columnNames(sorted), fmt: { 2024: '%.2f' } });

const moved = concatenate([
  distinct(slice(mask(take(t, [0]), 'paid'), 0, 9), 'id', { keep: 'last' }),
  distinct(t, { keep: 'last' }),
]);
typeOf(moved.price).is<Column<'float64'>>();
typeOf(moved.shop).is<TextColumn>();
typeOf(sortBy({ a: [1], b: ['x'], c: Int8Array.of(1) }, 'a')).is<{
  a: Column<'float64'>;
  b: TextColumn;
  c: Column<'int8'>;
}>();
// @ts-expect-error: a misspelt column
sortBy(t, 'prise');
// @ts-expect-error: the same among several
distinct(t, ['id', 'prise']);
// @ts-expect-error: and alone
distinct(t, 'prise');
// @ts-expect-error: and as a mask
mask(t, 'payed');
// @ts-expect-error: only the promise form takes a signal
sortBy(t, 'id', { signal: AbortSignal.abort() });

const totals = aggregate(t, { by: 'shop', folds: { orders: ['count'], revenue: ['sum', 'price'] } });
const joined = await later.lookup(totals, loaded, {
  on: 'shop',
  fillValue: { units: 0 },
  signal: AbortSignal.abort(),
});
typeOf(joined.units).is<Column<'int32'>>();
typeOf(joined.revenue.tolist()).is<number[]>();
// @ts-expect-error: a key that only one table has
lookup(totals, loaded, { on: 'units' });
// @ts-expect-error: there is no key
lookup(totals, loaded, {});
typeOf(toRows(totals)).is<{ shop: string | null; orders: bigint; revenue: number }[]>();
typeOf(toRows(totals, { json: true })).is<
  { shop: string | null; orders: number | string; revenue: number | null }[]
>();
toRows(totals)[0] satisfies Row<typeof totals>;

const grid = pivot(t, { rows: 'shop', columns: 'at', values: 'id' });
typeOf(grid.rows).is<Labels>();
typeOf(grid.columns).is<Column<'datetime64[ms]'>>();
typeOf(grid.values).is<NDArray<'int64'>>();
typeOf(pivot(t, { rows: 'shop', columns: 'at' }).values).is<NDArray<'int64'>>();
typeOf(pivot(t, { rows: 'shop', columns: 'at', values: 'id', fold: 'min', fillValue: 0 }).values).is<
  NDArray<'int64'>
>();
typeOf(pivot(t, { rows: 'shop', columns: 'at', values: 'id', fold: ['quantile', { q: 0.5 }] }).values).is<
  NDArray<'float64'>
>();
// @ts-expect-error: a misspelt column
pivot(t, { rows: 'shop', columns: 'at', values: 'prise' });
typeOf(format(await later.describe(t))).is<string>();
typeOf(describe(t).mean.tolist()).is<number[]>();

// With no types given, any name will do.
const untyped = np.loadColumns('a.csv');
format(lookup(sortBy(untyped, 'any'), untyped, { on: 'id' }));
typeOf(lookup(untyped, loaded, { on: 'shop' }).other).is<Column | TextColumn>();
toRows(await later.table.take(untyped, [0]), { json: true });
np.sum(pivot(untyped, { rows: 'a', columns: 'b', values: 'c' }).values, 0);

typeOf(np.cut(t.price, [0, 1])).is<Categorical<Texts>>();
typeOf(np.cut(t.at, ['2024', '2025'], { labels: [1] })).is<Categorical<NDArray<'float64'>>>();
typeOf(t.shop.map((shop) => shop?.trim())).is<Categorical<Texts>>();
typeOf(loaded.shop.map((shop) => shop?.length ?? 0)).is<Categorical<NDArray<'float64'>>>();
