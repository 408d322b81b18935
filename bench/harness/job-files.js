// What the rows of the suite `jobs` share: making their files, and opening them in each engine.

const { closeSync, openSync, readSync } = require('node:fs');
const { join } = require('node:path');

const np = () => require('ndfold');
const table = (folder, name = 'table') => join(folder, `${name}.csv`);
const total = (array) => Number(np().sum(array.astype('float64')));
const rowOf = (frame) => frame.rows().flat();

/** A few keys are common, and most are rare. */
function keys(rows, count) {
  const names = np().array(
    Array.from({ length: count }, (_, i) => `K${i}`),
    { dtype: 'object' },
  );
  return names.take(np().random.rand(rows).square().multiply(count).astype('int64'));
}

/** Ascending, with gaps of up to `most` seconds. */
function times(rows, most) {
  return np()
    .cumsum(np().random.randint(0, most + 1, rows))
    .add(1_600_000_000)
    .astype('datetime64[s]');
}

const save = (folder, columns, name) => np().saveColumns(table(folder, name), columns);

/** The engines are told the columns' types, as ndfold is. */
const isTime = (name) => /^(date|time)$/.test(name);
const isText = (name) => /^(origin|location|user|visitor)$/.test(name);
const isWhole = (name) => /^(count|volume)$/.test(name);

function namesIn(file) {
  const [start, handle] = [Buffer.alloc(100), openSync(file)];
  readSync(handle, start);
  closeSync(handle);
  return String(start).split('\n')[0].split(',');
}

function scan(pl, folder, part) {
  const typeOf = (name) =>
    isTime(name) ? pl.Datetime('us') : isText(name) ? pl.String : isWhole(name) ? pl.Int64 : pl.Float64;
  const file = table(folder, part);
  return pl.scanCSV(file, { schema: Object.fromEntries(namesIn(file).map((name) => [name, typeOf(name)])) });
}

function csv(folder, parts = ['table']) {
  const typeOf = (name) =>
    isTime(name) ? 'timestamp' : isText(name) ? 'varchar' : isWhole(name) ? 'bigint' : 'double';
  const columns = namesIn(table(folder)).map((name) => `'${name}': '${typeOf(name)}'`);
  return `read_csv([${parts.map((part) => `'${table(folder, part)}'`)}], header = true, auto_detect = false, nullstr = 'nan', columns = {${columns}})`;
}

module.exports = { csv, keys, np, rowOf, save, scan, table, times, total };
