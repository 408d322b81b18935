// CSV to columns: against both builds of Polars and DuckDB, and each dialect against the plainest.

const { appendFileSync, rmSync, statSync } = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const { Rng } = require('../../test/support/rng.js');
const { againstEngines, medians, timed } = require('../harness/against-engines.js');
const { temporaryFolder } = require('../harness/apart.js');
const {
  describeRivals,
  formatHeading,
  formatLine,
  formatRatio,
  geometricMean,
} = require('../harness/report.js');
const { findEngines } = require('../rivals/engines.js');
const { findLibraries } = require('../rivals/python.js');
const { DIALECTS, MIXED, TABLES } = require('../rows/reading.js');

function writeTable(
  file,
  { names, cells, line = String, newline = '\n', after, ending, encode = Buffer.from },
  bytes,
) {
  const rng = new Rng(1);
  const write = (lines) => appendFileSync(file, encode(lines.map((text) => text + newline).join('')));
  write([line(names)]);
  while (statSync(file).size < bytes)
    write(rng.list(9999, (row) => line(cells(rng)) + (after && row % 3 === 2 ? newline + after : '')));
  if (ending) write([ending]);
  return file;
}

/** The engines keep text as plain strings, which is their quickest way. */
async function measureTable(table, known, settings) {
  const [file, { by }] = [writeTable(join(temporaryFolder(), 'table.csv'), table, settings.bytes), table];
  const ours = () => {
    const columns = np.loadColumns(file);
    return by ? np.mean(columns.x, { by: columns[by] }) : columns.x;
  };
  const theirs = by
    ? {
        python: `pl.scan_csv('${file}').group_by('${by}').agg(pl.col('x').mean()).collect()`,
        node: (pl) => pl.scanCSV(file).groupBy(by).agg(pl.col('x').mean()).collectSync(),
        sql: `select ${by}, avg(x) as x from read_csv('${file}') group by ${by}`,
      }
    : {
        python: `pl.read_csv('${file}', try_parse_dates=True)`,
        node: (pl) => pl.readCSV(file, { tryParseDates: true }),
        sql: `select * from read_csv('${file}')`,
      };
  const result = await againstEngines(table.name, ours, theirs, known, settings);
  rmSync(file);
  return result;
}

async function againstPlain(dialect, plain, { bytes, rounds }) {
  const file = writeTable(join(temporaryFolder(), 'table.csv'), { ...MIXED, ...dialect }, bytes);
  const read = () => np.loadColumns(file, dialect.options);
  if (read().x.dtype !== 'float64' || read().day.dtype !== 'datetime64[D]')
    throw new Error(`${dialect.name} was misread`);
  const times = await medians(
    new Map([
      ['plain', timed(() => np.loadColumns(plain))],
      ['own', timed(read)],
    ]),
    rounds,
  );
  const cost = times.get('own') / statSync(file).size / (times.get('plain') / statSync(plain).size);
  rmSync(file);
  return [dialect.name, cost.toFixed(2)];
}

async function measureReading(filter, settings) {
  const known = [...findLibraries(['pyPolars', 'pyDuckdb']), ...findEngines()];
  const [lines, ratios] = [[], []];
  const print = (line) => console.log((lines[lines.length] = line));
  print(formatHeading([`${settings.bytes / 1e6} MB of`, 'best rival', 'ndfold', 'ratio', '1 thread']));
  for (const table of TABLES.filter(({ name }) => filter.test(name))) {
    const { ratio, cells } = await measureTable(table, known, settings);
    ratios.push(ratio);
    print(formatLine(cells));
  }
  print(
    `\nGeometric mean ${geometricMean(ratios)}, and worst ${formatRatio(Math.min(...ratios))}. ${describeRivals(known)}\n`,
  );
  print(formatHeading(['the mixed table, with', 'time for each byte, against the plain one']));
  const half = { ...settings, bytes: settings.bytes / 2 };
  const plain = writeTable(join(temporaryFolder(), 'plain.csv'), MIXED, half.bytes);
  for (const dialect of DIALECTS.filter(({ name }) => filter.test(name)))
    print(formatLine(await againstPlain(dialect, plain, half)));
  return { table: lines.join('\n') };
}

module.exports = { measureReading, writeTable };
