// NDJSON, Parquet and folders to columns, against both builds of Polars and DuckDB. pyarrow writes the Parquet.

const { execFileSync } = require('node:child_process');
const { mkdirSync, rmSync } = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const { againstEngines } = require('../harness/against-engines.js');
const { temporaryFolder } = require('../harness/apart.js');
const { describeRivals, formatHeading, formatLine, geometricMean } = require('../harness/report.js');
const { findEngines } = require('../rivals/engines.js');
const { findLibraries } = require('../rivals/python.js');

const SALES = ['shop', 'units', 'x'];
const EVENTS = ['at', 'user', 'x'];

function tableOf(rows, seed) {
  const rng = np.random.defaultRng(seed);
  const texts = (stem, count) =>
    np
      .categorical(Array.from({ length: count }, (_, i) => `${stem} ${i}`))
      .take(rng.integers(0, count, { size: rows }));
  return {
    id: np.arange(rows, { dtype: 'int64' }),
    at: np
      .cumsum(rng.integers(1, 100, { size: rows }))
      .add(1_700_000_000_000n)
      .astype('datetime64[ms]'),
    shop: texts('shop', 400),
    user: texts('user', Math.ceil(rows / 20)),
    units: rng.integers(1, 100, { size: rows }),
    x: rng.integers(1, 100_000, { size: rows }).divide(100),
  };
}

const WITH_CODEC =
  'import sys, pyarrow.parquet as pq; pq.write_table(pq.read_table(sys.argv[1]), sys.argv[1], compression=sys.argv[2])';

const READERS = {
  csv: ['scan_csv', 'scanCSV', 'read_csv'],
  ndjson: ['scan_ndjson', 'scanJson', 'read_ndjson'],
  parquet: ['scan_parquet', 'scanParquet', 'read_parquet'],
};

const ROWS = [
  ...[SALES, EVENTS].map((columns) => ({ title: 'NDJSON, 1e6 rows', format: 'ndjson', rows: 1e6, columns })),
  ...['snappy', 'zstd', 'gzip'].flatMap((codec) =>
    [SALES, EVENTS].map((columns) => ({
      title: `Parquet with ${codec}, 2e6 rows`,
      format: 'parquet',
      codec,
      rows: 2e6,
      columns,
    })),
  ),
  ...Object.entries({ csv: 'CSV', ndjson: 'NDJSON', parquet: 'Parquet' }).map(([format, name]) => ({
    title: `2,000 files of ${name}, 500 rows each`,
    format,
    files: 2000,
    rows: 500,
    columns: SALES,
  })),
];

async function measureRow({ title, format, codec, rows, files = 1, columns }, known, settings) {
  const folder = join(temporaryFolder(), 'table');
  mkdirSync(folder);
  const paths = Array.from({ length: files }, (_, i) => join(folder, `${i}.${format}`));
  paths.forEach((path, i) => np.saveColumns(path, tableOf(rows, i)));
  if (codec) execFileSync(process.env.RIVALS_PYTHON ?? 'python3', ['-c', WITH_CODEC, paths[0], codec]);
  const [source, pattern] = files > 1 ? [folder, join(folder, '*')] : [paths[0], paths[0]];
  const [inPython, inNode, inSql] = READERS[format];
  const theirs = {
    python: `pl.${inPython}('${pattern}').select(${JSON.stringify(columns)}).collect()`,
    node: (pl) => pl[inNode](pattern).select(columns).collectSync(),
    sql: `select ${columns.map((name) => `t.${name}`)} from ${inSql}('${pattern}') t`,
  };
  const ours = () => np.loadColumns(source, { columns }).x;
  const result = await againstEngines(`${title}: ${columns.join(', ')}`, ours, theirs, known, settings);
  rmSync(folder, { recursive: true });
  return result;
}

async function measureFormats(filter, settings) {
  const known = [...findLibraries(['pyPolars', 'pyDuckdb']), ...findEngines()];
  const [lines, ratios] = [[], []];
  const print = (line) => console.log((lines[lines.length] = line));
  print(formatHeading(['three columns of six', 'best rival', 'ndfold', 'ratio', '1 thread']));
  for (const row of ROWS.filter(({ title }) => filter.test(title))) {
    const { ratio, cells } = await measureRow(row, known, settings);
    ratios.push(ratio);
    print(formatLine(cells));
  }
  print(`\nGeometric mean ${geometricMean(ratios)}. ${describeRivals(known)}`);
  return { table: lines.join('\n') };
}

module.exports = { measureFormats };
