// Jobs that only read and group, which is the engines' home ground. The form is that of jobs.js.

const { join } = require('node:path');
const { csv, keys, np, rowOf, save, scan, table, total } = require('../harness/job-files.js');

const prices = (rows) => np().random.rand(rows).multiply(100).round(2);
const parquet = (folder) => join(folder, 'table.parquet');

/** The number of groups, the sum of their mean prices, and the sum of their highest. */
function byKey(name, by, write, { file = table, lazy = scan, from = csv, ...rest } = {}) {
  return {
    name,
    write,
    ndfold(jobs, folder) {
      const columns = np().loadColumns(file(folder), { columns: [...by, 'price'] });
      const key =
        by.length === 1
          ? columns[by[0]]
          : np().categorical(Object.fromEntries(by.map((each) => [each, columns[each]])));
      const [means, highest] = [np().mean, np().max].map((fold) => fold(columns.price, { by: key }));
      return [means.size, total(means), total(highest)];
    },
    polars(pl, folder) {
      const [mean, highest] = [pl.col('price').mean().alias('m'), pl.col('price').max().alias('h')];
      const groups = lazy(pl, folder).groupBy(by).agg(mean, highest);
      return rowOf(
        groups.select(pl.col('m').count().alias('n'), pl.col('m').sum(), pl.col('h').sum()).collectSync(),
      );
    },
    duckdb: (folder) =>
      `select count(*), sum(m), sum(h) from (select avg(price) m, max(price) h from ${from(folder)} group by ${by.map((each) => `"${each}"`)})`,
    ...rest,
  };
}

const sales = (rows) => ({
  location: keys(rows, 400),
  origin: keys(rows, 300),
  count: np().random.randint(1, 500, rows),
  price: prices(rows),
});

module.exports = [
  byKey('by one key', ['location'], (folder, rows) => save(folder, sales(rows))),
  byKey('by two keys', ['location', 'origin'], (folder, rows) => save(folder, sales(rows))),
  byKey('by many keys', ['user'], (folder, rows) =>
    save(folder, { user: keys(rows, rows / 10), price: prices(rows) }),
  ),
  byKey('from Parquet', ['location'], (folder, rows) => np().saveColumns(parquet(folder), sales(rows)), {
    rowsEach: 5,
    file: parquet,
    lazy: (pl, folder) => pl.scanParquet(parquet(folder)),
    from: (folder) => `'${parquet(folder)}'`,
  }),
];
