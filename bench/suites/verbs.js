// The verbs of ndfold/table against both builds of Polars and DuckDB, and fromRows and toRows against plain loops.

const { join } = require('node:path');
const np = require('ndfold');
const { assertAllclose } = require('ndfold/testing');
const { medians, timed } = require('../harness/against-engines.js');
const { temporaryFolder } = require('../harness/apart.js');
const {
  describeRivals,
  formatHeading,
  formatLine,
  formatRatio,
  formatTime,
  geometricMean,
} = require('../harness/report.js');
const { loopOf, race } = require('../harness/timing.js');
const { findEngines, loadEngines } = require('../rivals/engines.js');
const { findLibraries, startLibraries } = require('../rivals/python.js');
const { CONVERSIONS } = require('../rows/rows.js');
const { makeTables, VERBS } = require('../rows/verbs.js');

const TEXTS = ['shop', 'user', 'code'];

/** A sum that a wrong order, or a wrong match, would change. */
function totalOf({ x, y = 1 }, isOrdered) {
  return np.nansum(x.multiply(isOrdered ? np.arange(x.size).mod(7) : y));
}

function loadingSql(folder, tables) {
  const file = (name) => `'${join(folder, `${name}.parquet`)}'`;
  const having = (text) => Object.keys(tables).filter((name) => text in tables[name]);
  const types = TEXTS.map((text) => {
    const all = having(text).map((name) => `select "${text}" from ${file(name)}`);
    return `create type ${text}_type as enum (${all.join(' union ')} order by 1)`;
  });
  const creations = Object.keys(tables).map((name) => {
    const casts = TEXTS.filter((text) => text in tables[name]).map(
      (text) => `"${text}"::${text}_type as "${text}"`,
    );
    return `create table ${name} as select * ${casts.length > 0 ? `replace (${casts})` : ''} from ${file(name)}`;
  });
  return [...types, ...creations].join('; ');
}

/** The answer stays in DuckDB. */
function sqlOf({ sql, other, isOrdered }) {
  return {
    query: `create or replace temp table answer as ${sql.replace(' u ', ` ${other} `)}`,
    check: `select sum(x * ${isOrdered ? '(rowid % 7)' : other ? 'y' : 1}) from answer`,
  };
}

async function inPython(callOf) {
  const server = await startLibraries();
  const enter = async (row) => {
    const { setup, expression, total, names } = callOf(row);
    const { results } = await server.enter({ setup, expression: total }, names, 1);
    return { total: results[0].item(), run: (await server.enter({ setup, expression }, names, 0)).run };
  };
  return { enter, close: server.close };
}

const RIVALS = {
  pyPolars: (folder) =>
    inPython(({ python, other = 't', isOrdered = false }) => ({
      setup:
        'import verbs, polars as pl; t, u = (verbs.polars_tables(folder)[name] for name in ("t", other))',
      expression: python,
      total: `verbs.polars_totals(${python}, is_ordered)`,
      names: { folder, other, is_ordered: isOrdered },
    })),

  pyDuckdb: (folder, tables) =>
    inPython((row) => ({
      setup: 'import verbs; db = verbs.duckdb_tables(load)',
      expression: 'db.execute(query)',
      total: 'db.execute(query).execute(check).fetchone()[0]',
      names: { load: loadingSql(folder, tables), ...sqlOf(row) },
    })),

  polars(folder, tables) {
    const pl = loadEngines().polars();
    const read = (name) =>
      pl
        .readParquet(join(folder, `${name}.parquet`))
        .withColumns(
          ...TEXTS.filter((text) => text in tables[name]).map((text) => pl.col(text).cast(pl.Categorical)),
        )
        .rechunk();
    const t = read('t');
    const enter = ({ node, other, isOrdered }) => {
      const u = other && read(other);
      const result = node(t, u, pl);
      const columnOf = (name) =>
        np.array(Float64Array.from(result.getColumn(name).toArray(), (value) => value ?? NaN));
      return {
        total: totalOf({ x: columnOf('x'), y: other && columnOf('y') }, isOrdered),
        run: timed(() => node(t, u, pl)),
      };
    };
    return { enter, close() {} };
  },

  async duckdb(folder, tables) {
    const connection = await loadEngines().duckdb();
    await connection.run(loadingSql(folder, tables));
    const enter = async (row) => {
      const { query, check } = sqlOf(row);
      await connection.run(query);
      const [[total]] = await (await connection.run(check)).getRows();
      return { total, run: timed(() => connection.run(query)) };
    };
    return { enter, close() {} };
  },
};

async function againstEngines(rows, { rounds, withRuntime }, print) {
  const known = [...findLibraries(['pyPolars', 'pyDuckdb']), ...findEngines()];
  const [tables, folder, rivals, ratios] = [makeTables(), temporaryFolder(), [], []];
  for (const [name, table] of Object.entries(tables)) np.saveColumns(join(folder, `${name}.parquet`), table);
  for (const { name, title, version } of known)
    if (version) rivals.push({ title, ...(await RIVALS[name](folder, tables)) });
  print(formatHeading(['1e6 rows', 'best rival', 'ndfold', 'ratio', '1 thread']));
  for (const row of rows) {
    const ours = loopOf(row.ours, [tables.t, tables[row.other]]);
    const expected = totalOf(row.ours(tables.t, tables[row.other]), row.isOrdered);
    const entered = [];
    for (const { title, enter } of rivals) {
      const { total, run } = await enter(row);
      assertAllclose(expected, total, { rtol: 1e-9, message: `${row.name}, ${title}` });
      entered.push([title, run, await run(1)]);
    }
    // A rival that takes three times as long as another will not be the best.
    const close = entered.filter(([, , time]) => entered.every(([, , other]) => time < 3 * other));
    const times = await medians(
      new Map([...close, ['ndfold', ours], ['oneThread', withRuntime({ threads: 1 }, ours)]]),
      rounds,
    );
    const [best] = close.map(([title]) => title).sort((a, b) => times.get(a) - times.get(b));
    const [ratio, alone] = ['ndfold', 'oneThread'].map((name) => times.get(best) / times.get(name));
    ratios.push(ratio);
    const rival = best ? `${best} ${formatTime(times.get(best))}` : 'not installed';
    print(
      formatLine([
        row.name,
        rival,
        formatTime(times.get('ndfold')),
        `**${formatRatio(ratio)}**`,
        formatRatio(alone),
      ]),
    );
  }
  for (const { close } of rivals) await close();
  print(
    `\nGeometric mean ${geometricMean(ratios)}, and worst ${formatRatio(Math.min(...ratios))}. ${describeRivals(known)}`,
  );
}

async function againstLoops(rows, { rounds }, print) {
  print(formatHeading(['1e5 rows', 'plain loop', 'ndfold', 'ratio']));
  for (const { name, make, ours, plain, check } of rows) {
    const given = make();
    check(ours(given), plain(given));
    const times = await race(
      { plain: loopOf(plain, [given]), ndfold: loopOf(ours, [given]) },
      { rounds, seconds: 0.15 },
    );
    const [theirs, own] = [times.plain.median, times.ndfold.median];
    print(formatLine([name, formatTime(theirs), formatTime(own), `**${formatRatio(theirs / own)}**`]));
  }
}

async function measureVerbs(filter, settings) {
  const tables = [];
  // The loops go first, since the engines leave this process a large heap.
  for (const [measure, all] of [
    [againstLoops, CONVERSIONS],
    [againstEngines, VERBS],
  ]) {
    const [rows, lines] = [all.filter(({ name }) => filter.test(name)), []];
    if (rows.length > 0) await measure(rows, settings, (line) => (lines.push(line), console.log(line)));
    tables.unshift(lines.join('\n'));
  }
  return { table: tables.join('\n\n') };
}

module.exports = { measureVerbs };
