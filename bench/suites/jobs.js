// Whole jobs, from a file to an answer. Each contender has a process of its own, for its peak memory.

const { spawnSync } = require('node:child_process');
const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { measureApart, peakMegabytes, temporaryFolder } = require('../harness/apart.js');
const { formatHeading, formatLine, formatRatio, formatTime } = require('../harness/report.js');
const { loadEngines } = require('../rivals/engines.js');
const JOBS = require('../rows/jobs.js');

const ROUNDS = 2;
const jobNamed = (name) => JOBS.find((job) => job.name === name);

async function prepare(job, contender, folder) {
  if (contender === 'ndfold') {
    const jobs = require(join(folder, 'jobs.js'))(require);
    return () => job.ndfold(jobs, folder);
  }
  const engine = await loadEngines()[contender]();
  return contender === 'polars'
    ? () => job.polars(engine, folder)
    : async () => (await engine.runAndReadAll(job.duckdb(folder))).getRows().flat();
}

/** The best of some runs, with the library loaded. The peak is that of the first. */
async function measureOne(name, contender, folder, runs) {
  const run = await prepare(jobNamed(name), contender, folder);
  let [seconds, peak, answer] = [Infinity];
  for (let i = 0; i < runs; i++) {
    const start = performance.now();
    answer = await run();
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
    peak ??= peakMegabytes();
  }
  return { seconds, peak, answer: answer.map(Number) };
}

async function writeFiles(name, folder, rows) {
  require('ndfold').random.seed(1);
  await jobNamed(name).write(folder, rows, loadEngines());
  const wrapper = {
    banner: { js: 'module.exports = (require) => { const module = {};' },
    footer: { js: 'return module.exports; };' },
  };
  require('esbuild').buildSync({
    entryPoints: [join(__dirname, '../../examples/jobs/index.ts')],
    outfile: join(folder, 'jobs.js'),
    bundle: true,
    platform: 'node',
    external: ['ndfold'],
    ...wrapper,
  });
  return null;
}

function inPython(name, folder, runs) {
  const python = name === 'nearest' ? (process.env.PYTHON ?? 'python3') : '/usr/bin/python3';
  const { status, stdout } = spawnSync(python, [join(__dirname, '../rivals/jobs.py'), name, folder, runs]);
  return status === 0 ? JSON.parse(stdout) : undefined;
}

function measure(job, rows) {
  const { assertAllclose } = require('ndfold/testing');
  const folder = temporaryFolder();
  measureApart(__filename, 'writeFiles', job.name, folder, rows);
  const results = { pandas: inPython(job.name, folder, 2) };
  for (let round = 0; round < ROUNDS; round++) {
    for (const contender of ['ndfold', ...(loadEngines() ? ['polars', 'duckdb'] : [])]) {
      const result = measureApart(__filename, 'measureOne', job.name, contender, folder, rows > 1e6 ? 2 : 4);
      if (!(results[contender]?.seconds < result.seconds)) results[contender] = result;
    }
  }
  for (const [contender, result] of Object.entries(results))
    if (result)
      assertAllclose(result.answer, results.ndfold.answer, {
        rtol: job[`${contender}Rtol`] ?? 1e-9,
        message: `${job.name}, ${contender}`,
      });
  rmSync(folder, { recursive: true });
  return results;
}

function measureJobs(filter, sizes) {
  const { label } = require('../harness/data.js');
  const lines = [formatHeading(['job', 'ndfold', 'Polars', 'DuckDB', 'pandas', 'ratio'])];
  console.log(lines[0]);
  const ratios = [];
  for (const size of sizes) {
    for (const job of JOBS.filter(({ name }) => filter.test(name))) {
      const rows = size / (job.rowsEach ?? 1);
      const { ndfold, polars, duckdb, pandas } = measure(job, rows);
      ratios.push(Math.min(polars?.seconds, duckdb?.seconds) / ndfold.seconds);
      const cells = [ndfold, polars, duckdb, pandas].map((result) =>
        result ? `${formatTime(result.seconds)}, ${result.peak} MB` : '',
      );
      lines.push(formatLine([`${job.name}, ${label(rows)}`, ...cells, `**${formatRatio(ratios.at(-1))}**`]));
      console.log(lines.at(-1));
    }
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  const summary = `Geometric mean against the faster engine: ${formatRatio(mean)}. Against ${loadEngines()?.versions}.`;
  console.log(`\n${summary}`);
  return { table: `${lines.join('\n')}\n\n${summary}` };
}

module.exports = { measureJobs, measureOne, writeFiles };
