// The files and the jobs of the suite `aggregate`. Each job is written for ndfold, Polars and DuckDB.

const { closeSync, openSync, writeSync } = require('node:fs');
const np = require('ndfold');

const PART_ROWS = 1e6;

function writeInParts(path, rows, partOf) {
  const file = openSync(path, 'w');
  for (let start = 0; start < rows; start += PART_ROWS)
    writeSync(file, partOf(start, Math.min(PART_ROWS, rows - start)));
  closeSync(file);
}

/** As in the challenge, a few names are far longer than most, and some are not ASCII. */
function namesOf(count, longest, rng) {
  const letters = Array.from('aaabcdeeefghiijklmnnoopqrrsstuvwyzéü ');
  const names = new Set();
  while (names.size < count) {
    const length = Math.min(longest, 3 + Math.floor(rng.exponential(5) + longest * rng.random() ** 40));
    const name = Array.from({ length }, () => letters[Math.floor(rng.random() * letters.length)])
      .join('')
      .trim();
    if (name) names.add(name[0].toUpperCase() + name.slice(1));
  }
  return [...names];
}

function stations(count, longest) {
  return {
    name: `stations-${count}.csv`,
    write(path, rows) {
      const rng = np.random.defaultRng(count);
      const [names, means] = [namesOf(count, longest, rng), rng.uniform(-10, 30, { size: count })];
      const tenths = Array.from({ length: 1999 }, (_, i) => `;${((i - 999) / 10).toFixed(1)}\n`);
      writeInParts(path, rows, (_, size) => {
        const which = rng.integers(0, count, { size });
        const readings = means
          .take(which)
          .add(rng.normal(0, 10, { size }))
          .multiply(10)
          .rint()
          .clip(-999, 999)
          .toTypedArray();
        return Array.from(
          which.astype('int32').toTypedArray(),
          (station, i) => names[station] + tenths[readings[i] + 999],
        ).join('');
      });
    },
    reading: { header: false, delimiter: ';', columns: { column1: 'text', column2: 'float64' } },
    python: (path, text) =>
      `pl.scan_csv('${path}', separator=';', has_header=False, quote_char=None, schema={'column1': ${text}, 'column2': pl.Float64})`,
    node: (pl, path) =>
      pl.scanCSV(path, { sep: ';', hasHeader: false }).rename({ column_1: 'column1', column_2: 'column2' }),
    sql: (path) =>
      `read_csv('${path}', delim=';', header=false, quote='', columns={'column1': 'varchar', 'column2': 'double'})`,
  };
}

function ordersOf(start, size) {
  const rng = np.random.defaultRng(start);
  const whole = (low, high) => rng.integers(low, high, { size });
  const texts = (count, word) =>
    np.categorical(Array.from(whole(0, count).astype('int32').toTypedArray(), word));
  return {
    id: np.arange(start, start + size, { dtype: 'int64' }),
    placed: np
      .arange(start, start + size, { dtype: 'int64' })
      .multiply(4)
      .add(whole(1.7e9, 1.7e9 + 4))
      .astype('datetime64[s]'),
    shop: texts(400, (i) => `Shop ${i}, Main Street`),
    buyer: texts(1e6, (i) => `user-${i}`),
    article: whole(0, 1e6).multiply(7919),
    units: whole(1, 100),
    price: whole(1, 1e5).divide(100),
    paid: rng.random({ size }).less(0.8),
    note: texts(5000, (i) => `said "thanks" to clerk ${i}`),
    weight: rng.normal(2, 0.5, { size }).round(3),
  };
}

const ORDER_TYPES = {
  shop: 'text',
  buyer: 'text',
  article: 'int64',
  units: 'int64',
  price: 'float64',
  paid: 'bool',
  placed: 'datetime64[s]',
};

function orders(format) {
  const isCsv = format === 'csv';
  return {
    name: `orders.${format}`,
    write: (path, rows) =>
      writeInParts(path, rows, (start, size) => {
        const bytes = np.saveColumns(null, ordersOf(start, size), { format });
        return isCsv && start > 0 ? bytes.subarray(bytes.indexOf('\n') + 1) : bytes;
      }),
    reading: { columns: ORDER_TYPES },
    timeFormat: `%Y-%m-%dT%H:%M:%S${isCsv ? '' : 'Z'}`,
    python: (path, text) =>
      `pl.scan_${format}('${path}', schema_overrides={'shop': ${text}, 'buyer': ${text}, 'placed': pl.String})`,
    node: (pl, path) => (isCsv ? pl.scanCSV(path) : pl.scanJson(path)),
    sql: (path) => `read_${format}('${path}')`,
  };
}

/** `folds` are pairs of a fold and a column. */
function job(title, file, rows, by, folds) {
  const inSql = { mean: 'avg' };
  return {
    title,
    file,
    rows,
    ours: { by, folds: Object.fromEntries(folds.map((fold, i) => [`r${i}`, fold])) },
    python: `.group_by('${by}').agg(${folds.map(([fold, name], i) => `r${i}=pl.col('${name}').${fold}()`)}).sort('${by}')`,
    node: (pl, frame) =>
      frame
        .groupBy(by)
        .agg(...folds.map(([fold, name], i) => pl.col(name)[fold]().alias(`r${i}`)))
        .sort(by),
    sql: (from) =>
      `select ${by}, ${folds.map(([fold, name], i) => `${inSql[fold] ?? fold}(${name}) as r${i}`)} from ${from} group by 1 order by 1`,
  };
}

const spanOf = (name) => ['mean', 'min', 'max'].map((fold) => [fold, name]);
const TOTALS = [
  ['sum', 'price'],
  ['max', 'units'],
];

function weekly(title, file, rows) {
  return {
    title,
    file,
    rows,
    ours: {
      derive: (t) => ({ ...t, week: np.floorTime(t.placed, '1W'), revenue: t.units.multiply(t.price) }),
      where: 'paid',
      by: ['shop', 'week'],
      folds: { r0: ['sum', 'revenue'], r1: ['count'] },
    },
    python: `.filter('paid').group_by('shop', pl.col('placed').str.to_datetime('${file.timeFormat}', cache=False).dt.truncate('1w')).agg(r0=(pl.col('units') * pl.col('price')).sum(), r1=pl.len()).sort('shop', 'placed')`,
    sql: (from) =>
      `select shop, date_trunc('week', placed::timestamp), sum(units * price) as r0, count(*) from ${from} where paid group by 1, 2 order by 1, 2`,
  };
}

const CHALLENGE = [
  job('413 stations', stations(413, 26), 1e8, 'column1', spanOf('column2')),
  job('10,000 stations', stations(10_000, 100), 1e8, 'column1', spanOf('column2')),
];

const ORDINARY = [
  ['CSV', orders('csv'), 5e6],
  ['NDJSON', orders('ndjson'), 3e6],
].flatMap(([name, file, rows]) => [
  job(`${name}, by 400 shops`, file, rows, 'shop', spanOf('price')),
  weekly(`${name}, derived, by shop and week`, file, rows),
  job(`${name}, by 1e6 texts`, file, rows, 'buyer', TOTALS),
  job(`${name}, by 1e6 integers`, file, rows, 'article', TOTALS),
]);

module.exports = { CHALLENGE, ORDINARY };
