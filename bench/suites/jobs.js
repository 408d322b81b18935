// Whole jobs, from a file to an answer. Each contender has a process of its own, for its peak memory.

const { execFileSync } = require('node:child_process');
const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { measureApart, peakMegabytes, temporaryFolder } = require('../harness/apart.js');
const {
  describeRivals,
  formatHeading,
  formatLine,
  formatRatio,
  formatTime,
  geometricMean,
} = require('../harness/report.js');
const { findEngines, loadEngines } = require('../rivals/engines.js');

const JOBS = [...require('../rows/jobs.js'), ...require('../rows/plain-jobs.js')];

const [ROUNDS, FAR_BEHIND] = [2, 2];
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
  await jobNamed(name).write(folder, rows);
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

/** Undefined if the contender has no way to do the job. */
function measureContender(job, contender, folder, runs) {
  if (['ndfold', 'polars', 'duckdb'].includes(contender))
    return job[contender] && measureApart(__filename, 'measureOne', job.name, contender, folder, runs);
  // This would load ndfold into the rivals' processes too, if it were at the top.
  const { RIVALS_PYTHON } = require('../rivals/python.js');
  const sql = contender === 'pyDuckdb' ? [(job.pyDuckdb ?? job.duckdb)(folder)] : [];
  const script = join(__dirname, '../rivals/run_job.py');
  return JSON.parse(execFileSync(RIVALS_PYTHON, [script, contender, job.name, folder, runs, ...sql]));
}

function measure(job, rows, rivals) {
  const { assertAllclose } = require('ndfold/testing');
  const folder = temporaryFolder();
  measureApart(__filename, 'writeFiles', job.name, folder, rows);
  const results = {};
  for (let round = 0; round < ROUNDS; round++) {
    const best = Math.min(...rivals.map((name) => results[name]?.seconds ?? Infinity));
    for (const contender of ['ndfold', ...rivals]) {
      // A rival that is far behind another will not decide the ratio.
      if (contender !== 'ndfold' && results[contender]?.seconds > FAR_BEHIND * best) continue;
      const result = measureContender(
        job,
        contender,
        folder,
        contender === 'pandas' ? 1 : rows > 1e6 ? 2 : 4,
      );
      if (result && !(results[contender]?.seconds < result.seconds)) results[contender] = result;
    }
  }
  for (const [contender, { answer }] of Object.entries(results))
    assertAllclose(answer, results.ndfold.answer, {
      rtol: job[`${contender}Rtol`] ?? 1e-9,
      message: `${job.name}, ${contender}`,
    });
  rmSync(folder, { recursive: true });
  return results;
}

function measureJobs(filter, sizes) {
  const { label } = require('../harness/data.js');
  const wanted = [
    ...require('../rivals/python.js').findLibraries(['pyPolars', 'pyDuckdb', 'pandas']),
    ...findEngines(),
  ];
  const found = wanted.filter(({ version }) => version);
  const names = found.map(({ name }) => name);
  const lines = [formatHeading(['job', 'ndfold', ...found.map(({ title }) => title), 'ratio'])];
  console.log(lines[0]);
  const ratios = [];
  for (const size of sizes) {
    for (const job of JOBS.filter(({ name }) => filter.test(name))) {
      const rows = size / (job.rowsEach ?? 1);
      const results = measure(job, rows, names);
      const rivals = names.flatMap((name) => results[name]?.seconds ?? []);
      const ratio = rivals.length > 0 ? Math.min(...rivals) / results.ndfold.seconds : undefined;
      if (ratio) ratios.push(ratio);
      const cells = ['ndfold', ...names].map((name) =>
        results[name] ? `${formatTime(results[name].seconds)}, ${results[name].peak} MB` : '',
      );
      lines.push(
        formatLine([`${job.name}, ${label(rows)}`, ...cells, ratio ? `**${formatRatio(ratio)}**` : '']),
      );
      console.log(lines.at(-1));
    }
  }
  const mean = ratios.length > 0 ? `Geometric mean of ${ratios.length} rows: ${geometricMean(ratios)}. ` : '';
  const summary = mean + describeRivals(wanted);
  console.log(`\n${summary}`);
  return { table: `${lines.join('\n')}\n\n${summary}` };
}

module.exports = { measureJobs, measureOne, writeFiles };
