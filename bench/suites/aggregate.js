// `aggregate` from a file to a sorted answer, against both builds of Polars and DuckDB.

const { closeSync, existsSync, openSync, readSync, statSync } = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const later = require('ndfold/promises');
const { aggregate } = require('ndfold/table');
const { assertAllclose } = require('ndfold/testing');
const { inDuckdb, inPython, medians, timed } = require('../harness/against-engines.js');
const { measureApart, temporaryFolder } = require('../harness/apart.js');
const {
  describeRivals,
  formatHeading,
  formatLine,
  formatRatio,
  formatTime,
  geometricMean,
} = require('../harness/report.js');
const { findEngines, loadEngines } = require('../rivals/engines.js');
const { findLibraries } = require('../rivals/python.js');
const { CHALLENGE, ORDINARY } = require('../rows/aggregate.js');
const { measureKeyedStreams } = require('./keyed-streams.js');

const TOTALS = 'select count(*)::double, sum(r0) from t';

/** Each gives its ways of doing a job, which each give the count of groups and the sum of the first fold. */
const RIVALS = {
  pyPolars: (job, path) =>
    ['pl.String', 'pl.Categorical'].map((text) => () => {
      const frame = `${job.file.python(path, text)}${job.python}.collect(engine='streaming')`;
      return inPython('import polars as pl', frame, `(lambda t: [t.height, t['r0'].sum()])(${frame})`);
    }),
  pyDuckdb: (job, path) => [() => inDuckdb.python(job.sql(job.file.sql(path)), TOTALS)],
  polars(job, path) {
    const pl = loadEngines().polars();
    const collect = () => job.node(pl, job.file.node(pl, path)).collectSync({ streaming: true });
    const start = (frame = collect()) => ({
      totals: [frame.height, frame.getColumn('r0').sum()],
      run: timed(collect),
      close() {},
    });
    return job.node ? [start] : [];
  },
  duckdb: (job, path) => [() => inDuckdb.node(job.sql(job.file.sql(path)), TOTALS)],
};

const optionsOf = ({ file, ours }) => ({ ...file.reading, ...ours });

function readBytes(path) {
  const [file, piece] = [openSync(path), Buffer.allocUnsafe(2 ** 18)];
  while (readSync(file, piece) > 0);
  closeSync(file);
}

/** The system's own peak would start from that of the process which ran the rivals. */
function measurePeak(title, path) {
  let most = 0;
  const onProgress = () => (most = Math.max(most, process.memoryUsage.rss()));
  aggregate(path, {
    ...optionsOf([...CHALLENGE, ...ORDINARY].find((job) => job.title === title)),
    onProgress,
  });
  return Math.round(onProgress() / 1e6);
}

async function measureJob(job, path, known, { rounds, withRuntime }) {
  const ours = () => aggregate(path, optionsOf(job));
  const { r0 } = ours();
  const rivals = [];
  for (const { name, title } of known.filter(({ version }) => version)) {
    for (const start of RIVALS[name](job, path)) {
      const rival = await start();
      assertAllclose([r0.size, np.sum(r0)], rival.totals, { rtol: 1e-9, message: `${job.title}, ${title}` });
      rivals.push({ ...rival, title, first: await rival.run(1) });
    }
  }
  // Only those that could be the best are worth the time.
  const close = rivals.filter(({ first }) => first < 1.3 * Math.min(...rivals.map((each) => each.first)));
  const timeOurs = (start = performance.now()) => (ours(), (performance.now() - start) / 1000);
  const times = await medians(
    new Map([
      ...close.map((rival) => [rival, rival.run]),
      ['ndfold', () => timeOurs()],
      ['promise', timed(() => later.aggregate(path, optionsOf(job)))],
      ['oneThread', withRuntime({ threads: 1 }, () => timeOurs())],
      ['bytes', timed(() => readBytes(path))],
    ]),
    rounds,
  );
  for (const rival of rivals) await rival.close();
  const [best] = close.sort((a, b) => times.get(a) - times.get(b));
  const [ratio, promised, alone] = ['ndfold', 'promise', 'oneThread'].map(
    (name) => times.get(best) / times.get(name),
  );
  const cells = [
    `${job.title}, ${Math.round(statSync(path).size / 1e6)} MB`,
    best ? `${best.title} ${formatTime(times.get(best))}` : 'not installed',
    formatTime(times.get('ndfold')),
    `**${formatRatio(ratio)}**`,
    formatRatio(promised),
    formatRatio(alone),
    formatTime(times.get('bytes')),
    `${measureApart(__filename, 'measurePeak', job.title, path)} MB`,
  ];
  return { ratio, cells };
}

async function measureAggregate(filter, settings) {
  const [folder, lines, means] = [temporaryFolder(), [], []];
  // Before the engines have been loaded into this process, which has no use for them.
  const streams = filter.test('keyed streams') && (await measureKeyedStreams(folder, settings.rounds));
  const known = [...findLibraries(['pyPolars', 'pyDuckdb']), ...findEngines()];
  const print = (line) => console.log((lines[lines.length] = line));
  print(
    formatHeading([
      'job',
      'best rival',
      'ndfold',
      'ratio',
      'promise',
      '1 thread',
      'reading the bytes',
      'resident',
    ]),
  );
  for (const [name, jobs] of Object.entries({ stations: CHALLENGE, orders: ORDINARY })) {
    const ratios = [];
    for (const job of jobs.filter(({ title }) => filter.test(title))) {
      const path = join(folder, job.file.name);
      if (!existsSync(path)) job.file.write(path, job.rows * settings.scale);
      const { ratio, cells } = await measureJob(job, path, known, settings);
      ratios.push(ratio);
      print(formatLine(cells));
    }
    if (ratios.length > 0) means.push(`${geometricMean(ratios)} for the ${name}`);
  }
  print(`\nGeometric mean ${means.join(', and ')}. ${describeRivals(known)}`);
  if (streams) print(`\n${streams}`);
  return { table: lines.join('\n') };
}

module.exports = { measureAggregate, measurePeak };
