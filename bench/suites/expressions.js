// Rows that are written out for each contender. A row has:
//   name           its title
//   make()         its named inputs
//   js             our expression, and `jsSetup` for what is not timed
//   numpy, pyPolars, pyDuckdb, pandas, bottleneck, numexpr   Python: an expression, or [setup, expression]
//   polars, duckdb, plain   an async function from the inputs to the function to time
//   restMs         a pause before each turn
//   rtol           how far the answers may differ; `unchecked` lists rivals whose answer has another form

const np = require('ndfold');
const { assertAllclose } = require('ndfold/testing');
const {
  describeRivals,
  formatHeading,
  formatLine,
  formatRatio,
  formatTime,
  geometricMean,
} = require('../harness/report.js');
const { race } = require('../harness/timing.js');
const { findEngines, loadEngines } = require('../rivals/engines.js');
const { findLibraries, LIBRARIES, startLibraries, startNumpys } = require('../rivals/python.js');

const TITLES = {
  numpy: 'NumPy',
  kept: 'NumPy, memory kept',
  plain: 'plain JS',
  ...Object.fromEntries(Object.entries(LIBRARIES).map(([name, [title]]) => [name, title])),
  ...Object.fromEntries(findEngines().map(({ name, title }) => [name, title])),
};
const SHORT_NAMES = { polars: 'pl', duckdb: 'duckdb', pandas: 'pd', bottleneck: 'bn', numexpr: 'ne' };

function compile(row, inputs, body) {
  return new Function('np', ...Object.keys(inputs), `${row.jsSetup ?? ''}; ${body} /* ${row.name} */`)(
    np,
    ...Object.values(inputs),
  );
}

function timed(loop) {
  return async (calls) => {
    const start = process.hrtime.bigint();
    await loop(calls);
    return Number(process.hrtime.bigint() - start) / 1e9 / calls;
  };
}

function check(row, rival, ours, theirs) {
  if (row.unchecked?.includes(rival)) return;
  const options = { rtol: row.rtol ?? 1e-9, atol: row.atol ?? 0, message: `${row.name}, ${rival}` };
  ours.forEach((result, i) => assertAllclose(result, theirs[i], options));
}

async function enterRivals(row, inputs, ours, { numpys, libraries, engines }) {
  const contenders = {};
  const enterPython = async (name, server, code, preamble = '') => {
    const [setup, expression] = Array.isArray(code) ? code : ['', code];
    const { run, results } = await server.enter({ setup: preamble + setup, expression }, inputs, ours.length);
    check(row, name === 'kept' ? 'numpy' : name, ours, results);
    contenders[name] = run;
  };
  if (row.numpy)
    await Promise.all(['numpy', 'kept'].map((name, i) => enterPython(name, numpys[i], row.numpy)));
  for (const [name, server] of libraries.filter(([each]) => row[each])) {
    const [, module] = LIBRARIES[name];
    await enterPython(name, server, row[name], `import ${module} as ${SHORT_NAMES[module]}\n`);
  }
  for (const name of ['polars', 'duckdb', 'plain'].filter(
    (each) => row[each] && (engines || each === 'plain'),
  )) {
    const { run, answer } = await row[name](
      inputs,
      name === 'plain' ? undefined : await engines[name](),
      engines,
    );
    check(row, name, ours, await answer(await run()));
    contenders[name] = timed(async (calls) => {
      for (let i = 0; i < calls; i++) await run();
    });
  }
  return contenders;
}

async function measure(row, rivals, pace, withRuntime) {
  np.random.seed(1);
  const inputs = row.make();
  const result = compile(row, inputs, `return ${row.js}`);
  const ours = row.results ? result : [result];
  const loop = () =>
    timed(
      compile(
        row,
        inputs,
        `return (calls) => { let result; for (let i = 0; i < calls; i++) result = ${row.js}; return typeof result; }`,
      ),
    );
  const theirs = await enterRivals(row, inputs, ours, rivals);
  const narrower = withRuntime && {
    oneThread: withRuntime({ threads: 1 }, loop()),
    avx2: np.runtime().availableIsas.includes('avx2') && withRuntime({ isa: 'avx2' }, loop()),
  };
  const times = await race({ ...theirs, ndfold: loop(), ...narrower }, { ...pace, restMs: row.restMs });
  const [best] = Object.keys(theirs).sort((a, b) => times[a].median - times[b].median);
  const ratioOf = (name) => (best && times[name] ? times[best].median / times[name].median : NaN);
  const ratio = ratioOf('ndfold');
  const cells = [
    row.name,
    best ? `${TITLES[best]} ${formatTime(times[best].median)}` : 'not installed',
    formatTime(times.ndfold.median),
    `**${formatRatio(ratio)}**`,
    ...(withRuntime ? ['oneThread', 'avx2'].map((name) => formatRatio(ratioOf(name))) : []),
  ];
  return { ratio, line: formatLine(cells) };
}

/** With `withRuntime`, one thread and AVX2 are timed too. */
async function measureExpressions(rows, pace, withRuntime) {
  const needs = (...names) => rows.some((row) => names.some((name) => row[name]));
  const wanted = findLibraries(Object.keys(LIBRARIES).filter((name) => needs(name)));
  const found = wanted.filter(({ version }) => version);
  const rivals = {
    numpys: await startNumpys(),
    libraries: await Promise.all(found.map(async ({ name }) => [name, await startLibraries()])),
    engines: needs('polars', 'duckdb') ? loadEngines() : undefined,
  };
  const lines = [
    formatHeading(['call', 'best rival', 'ndfold', 'ratio', ...(withRuntime ? ['1 thread', 'AVX2'] : [])]),
  ];
  console.log(lines[0]);
  const ratios = [];
  for (const row of rows) {
    const { ratio, line } = await measure(row, rivals, pace, withRuntime);
    if (ratio > 0) ratios.push(ratio);
    lines.push(line);
    console.log(line);
  }
  const numpy = { title: 'NumPy', version: await rivals.numpys[0].versionOf('numpy') };
  const against = describeRivals([numpy, ...wanted, ...findEngines().filter(({ name }) => needs(name))]);
  const summary = `Geometric mean of ${ratios.length} rows: ${geometricMean(ratios)}. ${against}`;
  console.log(`\n${summary}`);
  for (const server of [...rivals.numpys, ...rivals.libraries.map(([, each]) => each)]) server.close();
  return { table: `${lines.join('\n')}\n\n${summary}` };
}

module.exports = { measureExpressions };
