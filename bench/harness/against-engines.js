// One way of reading a file, by ndfold and by both builds of Polars and DuckDB.

const np = require('ndfold');
const { assertAllclose } = require('ndfold/testing');
const { loadEngines } = require('../rivals/engines.js');
const { startLibraries } = require('../rivals/python.js');
const { formatRatio, formatTime } = require('./report.js');

const timed = (run) => async () => {
  const start = process.hrtime.bigint();
  await run();
  return Number(process.hrtime.bigint() - start) / 1e9;
};

const intoTable = (sql) => `create or replace temp table t as ${sql}`;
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

/** The answer stays in DuckDB, as the table `t`, which `check` reads. */
const inDuckdb = {
  python(sql, check) {
    const read = `db.execute("${intoTable(sql)}")`;
    return inPython(
      'import duckdb; db = duckdb.connect(); db.execute("set enable_progress_bar = false")',
      read,
      `${read}.execute('${check}').fetchone()`,
    );
  },
  async node(sql, check) {
    const connection = await loadEngines().duckdb();
    const run = timed(() => connection.run(intoTable(sql)));
    await run();
    const [totals] = await (await connection.run(check)).getRows();
    return { totals, run, close: () => connection.run('drop table t') };
  },
};

/** Each gives its count of rows and its sum of `x`. */
const RIVALS = {
  pyPolars: ({ python }) =>
    inPython('import polars as pl', python, `(lambda t: [t.height, t['x'].sum()])(${python})`),
  pyDuckdb: ({ sql }) => inDuckdb.python(sql, TOTALS),
  polars({ node }) {
    const pl = loadEngines().polars();
    const frame = node(pl);
    return { totals: [frame.height, frame.getColumn('x').sum()], run: timed(() => node(pl)), close() {} };
  },
  duckdb: ({ sql }) => inDuckdb.node(sql, TOTALS),
};

/** Contenders take turns. Gives each one's median. */
async function medians(contenders, rounds) {
  const samples = new Map([...contenders.keys()].map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++)
    for (const [name, run] of contenders) samples.get(name).push(await run(1));
  return new Map([...samples].map(([name, times]) => [name, np.median(times.slice(1))]));
}

/** `ours` gives the column `x`. `theirs` has Polars' calls in `python` and `node`, and DuckDB's `sql`. */
async function againstEngines(row, ours, theirs, known, { rounds, withRuntime }) {
  const x = ours();
  const rivals = new Map();
  for (const { name, title, version } of known) {
    if (!version) continue;
    rivals.set(title, await RIVALS[name](theirs));
    assertAllclose([x.size, np.sum(x)], rivals.get(title).totals, {
      rtol: 1e-7,
      message: `${row}, ${title}`,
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
  const [best] = [...rivals.keys()].sort((a, b) => times.get(a) - times.get(b));
  const [ratio, alone] = ['ndfold', 'oneThread'].map((name) => times.get(best) / times.get(name));
  const rival = best ? `${best} ${formatTime(times.get(best))}` : 'not installed';
  return {
    ratio,
    cells: [row, rival, formatTime(times.get('ndfold')), `**${formatRatio(ratio)}**`, formatRatio(alone)],
  };
}

module.exports = { againstEngines, inDuckdb, inPython, medians, timed };
