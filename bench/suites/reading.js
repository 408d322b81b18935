// CSV to columns: against both builds of Polars and DuckDB, and each dialect against the plainest.

const { appendFileSync, rmSync, statSync } = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const { assertAllclose } = require('ndfold/testing');
const { Rng } = require('../../test/support/rng.js');
const { temporaryFolder } = require('../harness/apart.js');
const {
  describeRivals,
  formatHeading,
  formatLine,
  formatRatio,
  formatTime,
  geometricMean,
} = require('../harness/report.js');
const { findEngines, loadEngines } = require('../rivals/engines.js');
const { findLibraries, startLibraries } = require('../rivals/python.js');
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

const timed = (run) => async () => {
  const start = process.hrtime.bigint();
  await run();
  return Number(process.hrtime.bigint() - start) / 1e9;
};

const sqlOf = (file, by) =>
  `create or replace temp table t as ${by ? `select ${by}, avg(x) as x` : 'select *'} from read_csv('${file}') ${by ? `group by ${by}` : ''}`;
const TOTALS = 'select count(*)::double, sum(x) from t';

async function inPython(setup, expression, totals) {
  const server = await startLibraries();
  const { results } = await server.enter({ setup, expression: `np.array(${totals}, dtype=float)` }, {}, 1);
  return {
    totals: results[0].tolist(),
    run: (await server.enter({ setup, expression }, {}, 0)).run,
    close: server.close,
  };
}

/** The engines keep text as plain strings, which is their quickest way. Each gives its count of rows and sum of `x`. */
const RIVALS = {
  pyPolars(file, by) {
    const read = by
      ? `pl.scan_csv('${file}').group_by('${by}').agg(pl.col('x').mean()).collect()`
      : `pl.read_csv('${file}', try_parse_dates=True)`;
    return inPython('import polars as pl', read, `(lambda t: [t.height, t['x'].sum()])(${read})`);
  },
  pyDuckdb(file, by) {
    const read = `db.execute("${sqlOf(file, by)}")`;
    return inPython(
      'import duckdb; db = duckdb.connect(); db.execute("set enable_progress_bar = false")',
      read,
      `${read}.execute('${TOTALS}').fetchone()`,
    );
  },
  polars(file, by) {
    const pl = loadEngines().polars();
    const read = () =>
      by
        ? pl.scanCSV(file).groupBy(by).agg(pl.col('x').mean()).collectSync()
        : pl.readCSV(file, { tryParseDates: true });
    const frame = read();
    return { totals: [frame.height, frame.getColumn('x').sum()], run: timed(read), close() {} };
  },
  async duckdb(file, by) {
    const connection = await loadEngines().duckdb();
    const run = timed(() => connection.run(sqlOf(file, by)));
    await run();
    const [totals] = await (await connection.run(TOTALS)).getRows();
    return { totals, run, close: () => connection.run('drop table t') };
  },
};

/** Contenders take turns. Gives each one's median. */
async function medians(contenders, rounds) {
  const samples = new Map([...contenders.keys()].map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++)
    for (const [name, run] of contenders) samples.get(name).push(await run(1));
  return new Map([...samples].map(([name, times]) => [name, np.median(times.slice(1))]));
}

async function againstEngines(table, known, { bytes, rounds, withRuntime }) {
  const file = writeTable(join(temporaryFolder(), 'table.csv'), table, bytes);
  const ours = () => {
    const columns = np.loadColumns(file);
    return table.by ? np.mean(columns.x, { by: columns[table.by] }) : columns.x;
  };
  const x = ours();
  const rivals = new Map();
  for (const { name, title, version } of known) {
    if (!version) continue;
    rivals.set(title, await RIVALS[name](file, table.by));
    assertAllclose([x.size, np.sum(x)], rivals.get(title).totals, {
      rtol: 1e-7,
      message: `${table.name}, ${title}`,
    });
  }
  const timeOurs = () => {
    const start = process.hrtime.bigint();
    ours();
    return Number(process.hrtime.bigint() - start) / 1e9;
  };
  const contenders = [...rivals].map(([title, { run }]) => [title, run]);
  const times = await medians(
    new Map([...contenders, ['ndfold', timeOurs], ['oneThread', withRuntime({ threads: 1 }, timeOurs)]]),
    rounds,
  );
  for (const { close } of rivals.values()) await close();
  rmSync(file);
  const [best] = [...rivals.keys()].sort((a, b) => times.get(a) - times.get(b));
  const [ratio, alone] = ['ndfold', 'oneThread'].map((name) => times.get(best) / times.get(name));
  const rival = best ? `${best} ${formatTime(times.get(best))}` : 'not installed';
  return {
    ratio,
    cells: [
      table.name,
      rival,
      formatTime(times.get('ndfold')),
      `**${formatRatio(ratio)}**`,
      formatRatio(alone),
    ],
  };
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
    const { ratio, cells } = await againstEngines(table, known, settings);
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
