// The db-benchmark's group-by questions, against both builds of Polars and DuckDB. Loading is not timed.

const { rmSync } = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const { assertAllclose } = require('ndfold/testing');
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
const { answer, makeTable, QUESTIONS, TABLES } = require('../rows/group-by.js');

const TEXTS = ['id1', 'id2', 'id3'];
const INTEGERS = ['id4', 'id5', 'id6', 'v1', 'v2'];

function loadingSql(file) {
  const types = INTEGERS.map((name) => `'${name}': 'int'`);
  return [
    `create table given as from read_csv('${file}', types = {${types}}, nullstr = ['', 'nan'])`,
    ...TEXTS.map(
      (name) =>
        `create type ${name}_type as enum (select distinct ${name} from given where ${name} is not null order by 1)`,
    ),
    `create table t as select * replace (${TEXTS.map((name) => `${name}::${name}_type as ${name}`)}) from given`,
    'drop table given',
  ].join('; ');
}

/** The answer stays in DuckDB, as in the db-benchmark. */
function sqlOf({ by, folds }) {
  const results = folds.map((_, i) => `r${i}`);
  return {
    query: `create or replace temp table answer as select ${by}, ${folds.map(({ sql }, i) => `${sql} as r${i}`)} from t group by ${by}`,
    check: `select ${results} from answer order by ${by}, r0 desc`,
    totals: `select count(*), ${results.map((name) => `sum(${name})::double`)} from answer`,
  };
}

async function seconds(run) {
  const start = process.hrtime.bigint();
  await run();
  return Number(process.hrtime.bigint() - start) / 1e9;
}

/** Each gives a function from a question to its timer, and its results or, for the npm builds, their totals. */
const RIVALS = {
  async pyPolars(file) {
    const server = await startLibraries();
    const enter = async ({ by, folds, isFlat = false }) => {
      const names = { file, by, folds: folds.map(({ polars }) => polars), flat: isFlat };
      const call = (name) => ({
        setup: 'import group_by',
        expression: `group_by.${name}(file, by, folds, flat)`,
      });
      const { results } = await server.enter(call('polars_answer'), names, folds.length);
      return { results, run: (await server.enter(call('in_polars'), names, 0)).run };
    };
    return { enter, close: server.close };
  },

  async pyDuckdb(file) {
    const server = await startLibraries();
    const enter = async (question) => {
      const names = { load: loadingSql(file), ...sqlOf(question) };
      const call = (expression) => ({ setup: 'import group_by', expression });
      const { results } = await server.enter(
        call('group_by.duckdb_answer(load, query, check)'),
        names,
        question.folds.length,
      );
      return {
        results,
        run: (await server.enter(call('group_by.duckdb_table(load).execute(query)'), names, 0)).run,
      };
    };
    return { enter, close: server.close };
  },

  polars(file) {
    const pl = loadEngines().polars();
    const frame = pl
      .readCSV(file, { nullValues: 'nan' })
      .withColumns(
        ...TEXTS.map((name) => pl.col(name).cast(pl.Categorical)),
        ...INTEGERS.map((name) => pl.col(name).cast(pl.Int32)),
      )
      .rechunk();
    const enter = ({ by, folds, isFlat }) => {
      const named = folds.map(({ polars, node = polars }, i) =>
        new Function('pl', `return ${node}`)(pl).alias(`r${i}`),
      );
      const grouped = (isFlat ? frame.lazy().dropNulls('v3') : frame.lazy()).groupBy(by).agg(...named);
      const run = () => (isFlat ? grouped.explode('r0') : grouped).collectSync();
      const result = run();
      const totals = [
        result.height,
        ...folds.map((_, i) => result.getColumn(`r${i}`).cast(pl.Float64).sum()),
      ];
      return { totals, run: () => seconds(run) };
    };
    return { enter, close() {} };
  },

  async duckdb(file) {
    const connection = await loadEngines().duckdb();
    await connection.run(loadingSql(file));
    const enter = async (question) => {
      const { query, totals } = sqlOf(question);
      await connection.run(query);
      const [row] = await (await connection.run(totals)).getRows();
      return { totals: row.map(Number), run: () => seconds(() => connection.run(query)) };
    };
    return { enter, close: () => connection.run('drop table t') };
  },
};

async function measure(question, ask, rivals, rounds, withRuntime) {
  const ours = ask().slice(-question.folds.length);
  const timeOurs = () => {
    const start = process.hrtime.bigint();
    ask();
    return Number(process.hrtime.bigint() - start) / 1e9;
  };
  const contenders = new Map();
  for (const { title, enter } of rivals) {
    const { results, totals, run } = await enter(question);
    const options = { rtol: 1e-9, atol: 1e-12, message: `${question.name}, ${title}` };
    if (results) ours.forEach((result, i) => assertAllclose(result, results[i], options));
    else assertAllclose([ours[0].size, ...ours.map((result) => Number(np.nansum(result)))], totals, options);
    contenders.set(title, run);
  }
  const titles = [...contenders.keys()];
  contenders.set('ndfold', timeOurs);
  if (withRuntime) contenders.set('oneThread', withRuntime({ threads: 1 }, timeOurs));
  const samples = new Map([...contenders.keys()].map((name) => [name, []]));
  const timeOf = (name) => np.median(samples.get(name));
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of contenders) samples.get(name).push(await run(1));
    // A rival that takes twice the time of another will not be the best.
    for (const title of titles)
      if (timeOf(title) > 2 * Math.min(...titles.map(timeOf))) contenders.delete(title);
  }
  const [best] = titles.sort((a, b) => timeOf(a) - timeOf(b));
  const ratioOf = (name) => (best ? timeOf(best) / timeOf(name) : NaN);
  const cells = [
    best ? `${best} ${formatTime(timeOf(best))}` : 'not installed',
    formatTime(timeOf('ndfold')),
    `**${formatRatio(ratioOf('ndfold'))}**`,
    ...(withRuntime ? [formatRatio(ratioOf('oneThread'))] : []),
  ];
  return { ratio: ratioOf('ndfold'), cells };
}

async function measureGroupBy(filter, rounds, withRuntime) {
  const known = [...findLibraries(['pyPolars', 'pyDuckdb']), ...findEngines()];
  const lines = [
    formatHeading(['question', 'best rival', 'ndfold', 'ratio', ...(withRuntime ? ['1 thread'] : [])]),
  ];
  const summaries = [];
  console.log(lines[0]);
  for (const shape of TABLES) {
    const titleOf = ({ name }) => `${shape.name}: ${name}`;
    const questions = QUESTIONS.filter((question) => filter.test(titleOf(question)));
    if (questions.length === 0) continue;
    const [table, file] = [makeTable(shape), join(temporaryFolder(), 'table.csv')];
    np.saveColumns(file, table);
    const rivals = [];
    for (const { name, title, version } of known)
      if (version) rivals.push({ title, ...(await RIVALS[name](file)) });
    const ratios = [];
    for (const question of questions) {
      const { ratio, cells } = await measure(
        question,
        () => answer(question, table, shape.missing > 0),
        rivals,
        rounds,
        withRuntime,
      );
      ratios.push(ratio);
      lines.push(formatLine([titleOf(question), ...cells]));
      console.log(lines.at(-1));
    }
    summaries.push(`${shape.name}: ${geometricMean(ratios)} and ${formatRatio(Math.min(...ratios))}`);
    for (const { close } of rivals) await close();
    rmSync(file);
  }
  const summary = `Geometric mean and worst. ${summaries.join('; ')}. ${describeRivals(known)}`;
  console.log(`\n${summary}`);
  return { table: `${lines.join('\n')}\n\n${summary}` };
}

module.exports = { measureGroupBy };
