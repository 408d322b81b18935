// Rows that are written out for each contender. A row has:
//   name, target   its title, and the ratio that we aim at
//   make()         its named inputs
//   js             our expression, and `jsSetup` for what is not timed
//   numpy, bottleneck, pandas, numexpr   Python: an expression, or [setup, expression]
//   polars, duckdb, plain   an async function from the inputs to the function to time
//   restMs         a pause before each turn
//   rtol           how far the answers may differ; `unchecked` lists rivals whose answer has another form

const np = require('ndfold');
const { assertAllclose } = require('ndfold/testing');
const { formatHeading, formatLine, formatRatio, formatTime } = require('../harness/report.js');
const { race } = require('../harness/timing.js');
const { loadEngines } = require('../rivals/engines.js');
const { startDebian, startNumpys } = require('../rivals/python.js');

const TITLES = {
  numpy: 'NumPy',
  kept: 'NumPy, memory kept',
  bottleneck: 'Bottleneck',
  pandas: 'pandas',
  numexpr: 'numexpr',
  polars: 'Polars',
  duckdb: 'DuckDB',
  plain: 'plain JS',
};
const PREAMBLE = 'import pandas as pd, bottleneck as bn, numexpr as ne\n';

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

async function enterRivals(row, inputs, ours, { numpys, debian, engines }) {
  const contenders = {};
  const enterPython = async (name, server, code, preamble = '') => {
    const [setup, expression] = Array.isArray(code) ? code : ['', code];
    const { run, results } = await server.enter({ setup: preamble + setup, expression }, inputs, ours.length);
    check(row, name === 'kept' ? 'numpy' : name, ours, results);
    contenders[name] = run;
  };
  if (row.numpy)
    await Promise.all(['numpy', 'kept'].map((name, i) => enterPython(name, numpys[i], row.numpy)));
  const packaged = ['bottleneck', 'pandas', 'numexpr'].find((name) => row[name]);
  if (packaged && debian) await enterPython(packaged, debian, row[packaged], PREAMBLE);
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
        `return (calls) => { let result; for (let i = 0; i < calls; i++) result = ${row.js}; return result; }`,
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
    row.target ? `${row.target}×${ratio < row.target ? ' missed' : ''}` : '',
    ...(withRuntime ? ['oneThread', 'avx2'].map((name) => formatRatio(ratioOf(name))) : []),
  ];
  return { ratio, line: formatLine(cells) };
}

/** With `withRuntime`, one thread and AVX2 are timed too. */
async function measureExpressions(rows, pace, withRuntime) {
  const needs = (...names) => rows.some((row) => names.some((name) => row[name]));
  const rivals = {
    numpys: await startNumpys(),
    debian: needs('pandas', 'bottleneck', 'numexpr') ? await startDebian() : undefined,
    engines: needs('polars', 'duckdb') ? loadEngines() : undefined,
  };
  const lines = [
    formatHeading([
      'call',
      'best rival',
      'ndfold',
      'ratio',
      'target',
      ...(withRuntime ? ['1 thread', 'AVX2'] : []),
    ]),
  ];
  console.log(lines[0]);
  const ratios = [];
  for (const row of rows) {
    const { ratio, line } = await measure(row, rivals, pace, withRuntime);
    if (ratio > 0) ratios.push(ratio);
    lines.push(line);
    console.log(line);
  }
  const versions = [`NumPy ${await rivals.numpys[0].versionOf('numpy')}`];
  for (const module of rivals.debian ? ['pandas', 'bottleneck', 'numexpr'].filter((name) => needs(name)) : [])
    versions.push(`${TITLES[module]} ${await rivals.debian.versionOf(module)}`);
  if (rivals.engines) versions.push(rivals.engines.versions);
  const mean = Math.exp(ratios.reduce((total, ratio) => total + Math.log(ratio), 0) / ratios.length);
  const summary = `Geometric mean of ${ratios.length} rows: ${formatRatio(mean)}. Against ${versions.join(', ')}.`;
  console.log(`\n${summary}`);
  for (const server of [...rivals.numpys, rivals.debian]) server?.close();
  return { table: `${lines.join('\n')}\n\n${summary}` };
}

module.exports = { measureExpressions };
