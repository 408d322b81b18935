// npm run bench -- [--suite name] [--filter pattern] [--json file] [--quick]. SUITES has the names.

const { writeFileSync } = require('node:fs');
const { cpus } = require('node:os');
const { parseArgs } = require('node:util');
const np = require('ndfold');
const { addon } = require('../test/support/addon.js');
const report = require('./harness/report.js');
const { startLimits, startNumpy, startNumpyTs } = require('./rivals/rivals.js');
const { loopOf, race } = require('./harness/timing.js');

const { values: flags } = parseArgs({
  options: {
    suite: { type: 'string', default: 'main' },
    filter: { type: 'string', default: '' },
    json: { type: 'string' },
    quick: { type: 'boolean' },
  },
});
const runtime = np.runtime();
const BRIEF = { rounds: 5, seconds: 0.012 };
const THOROUGH = { rounds: 9, seconds: 0.04 };
const CLOSE_RATIO = 1.25;

function withRuntime({ isa = runtime.isa, threads = runtime.threads }, contender) {
  return (calls) => {
    addon.setIsa(isa);
    np.setThreads(threads);
    const seconds = contender(calls);
    addon.setIsa(runtime.isa);
    np.setThreads(runtime.threads);
    return seconds;
  };
}

function isLargeAndNew([result], args) {
  return result.data?.byteLength >= 8192 && !args.flat().some((arg) => arg.data === result.data);
}

async function measure(row, { numpy, numpyTs, limits }) {
  np.random.seed(1);
  const args = row.make();
  const func = row.call.split('.').reduce((holder, key) => holder[key], np);
  np.random.seed(0);
  const results = [func(...args)].flat();
  const ours = () => loopOf(func, args);
  const contenders = { ...(await numpy.enter(row, args, results)), ndfold: ours() };
  if (flags.suite !== 'main' && isLargeAndNew(results, args))
    contenders.disposing = loopOf(func, args, Array.isArray(func(...args)) ? '[0].dispose()' : '.dispose()');
  if (flags.suite === 'main') {
    Object.assign(contenders, {
      oneThread: withRuntime({ threads: 1 }, ours()),
      avx2: runtime.availableIsas.includes('avx2') && withRuntime({ isa: 'avx2' }, ours()),
      numpyTs: !row.beyond && (await numpyTs?.enter(row, args)),
      // Compiled anew, so that one row's element type does not slow the next.
      plain:
        !flags.quick && row.plain && loopOf(new Function(`/* ${row.name} */ return ${row.plain}`)(), args),
      limit: limits?.enter(row, args, results),
      stream: row.call !== 'sum' && limits?.enter(row, args, results, 'stream'),
    });
  }
  let times = await race(contenders, flags.quick || flags.suite === 'sweep' ? BRIEF : THOROUGH);
  // Brief samples are mostly warm-up for slower calls, and cannot decide a close race.
  if (flags.suite === 'sweep' && !flags.quick && report.speedUp({ times }) < CLOSE_RATIO)
    times = await race(contenders, THOROUGH);
  return { name: row.name, beyond: row.beyond, times };
}

async function compareWithNumpy() {
  const full = flags.suite === 'main';
  const chosen = require(`./rows/${flags.suite}.js`).filter(({ name }) =>
    new RegExp(flags.filter).test(name),
  );
  if (chosen.length === 0) throw new Error(`no row matches ${flags.filter}`);
  const rivals = {
    numpy: await startNumpy(),
    numpyTs: full && !flags.quick ? startNumpyTs() : undefined,
    limits: full ? await startLimits() : undefined,
  };
  const columns = full ? report.FULL_COLUMNS : report.BRIEF_COLUMNS;
  const rows = [];
  console.log(report.formatHeading(Object.keys(columns)));
  for (const row of chosen) {
    rows.push(await measure(row, rivals));
    console.log(report.formatRow(columns, rows.at(-1)));
  }
  console.log(`\n${report.summarise(rows)}\n${report.listSlower(rows)}`);
  rivals.numpy.close();
  rivals.limits?.close();
  await rivals.numpyTs?.close();
  return { numpy: rivals.numpy.version, rows };
}

function compareExpressions() {
  const rows = require(`./rows/${flags.suite}.js`).filter(({ name }) => new RegExp(flags.filter).test(name));
  const narrows = !flags.quick && flags.suite !== 'ordinary';
  return require('./suites/expressions.js').measureExpressions(
    rows,
    flags.quick ? BRIEF : THOROUGH,
    narrows ? withRuntime : undefined,
  );
}

const SUITES = {
  ordinary: compareExpressions,
  folds: compareExpressions,
  groupby: () =>
    require('./suites/group-by.js').measureGroupBy(
      new RegExp(flags.filter),
      flags.quick ? 3 : 5,
      flags.quick ? undefined : withRuntime,
    ),
  reading: () =>
    require('./suites/reading.js').measureReading(new RegExp(flags.filter), {
      bytes: 1e8,
      rounds: flags.quick ? 3 : 7,
      withRuntime,
    }),
  formats: () =>
    require('./suites/formats.js').measureFormats(new RegExp(flags.filter), {
      rounds: flags.quick ? 3 : 9,
      withRuntime,
    }),
  aggregate: () =>
    require('./suites/aggregate.js').measureAggregate(new RegExp(flags.filter), {
      rounds: flags.quick ? 1 : 3,
      scale: flags.quick ? 0.2 : 1,
      withRuntime,
    }),
  verbs: () =>
    require('./suites/verbs.js').measureVerbs(new RegExp(flags.filter), {
      rounds: flags.quick ? 5 : 9,
      withRuntime,
    }),
  jobs: () => require('./suites/jobs.js').measureJobs(new RegExp(flags.filter), [flags.quick ? 1e6 : 5e6]),
  peak: () => require('./suites/peak.js').measurePeaks(new RegExp(flags.filter)),
  main: compareWithNumpy,
  family: compareWithNumpy,
  sweep: compareWithNumpy,
  costs: () => require('./suites/costs.js').measureCosts(),
  chunked: () => require('./suites/chunked.js').measureChunked(),
  files: () => require('./suites/files.js').measureFiles(),
  loop: () => require('./suites/event-loop.js').measureEventLoop(),
  heap: () => require('./suites/heap.js').measureHeap(new RegExp(flags.filter)),
  memory: () => require('./suites/memory.js').measureMemory(),
};

async function main() {
  if (!Object.hasOwn(SUITES, flags.suite))
    throw new Error(`--suite is one of ${Object.keys(SUITES).join(', ')}`);
  const machine = `${cpus()[0].model}, ${runtime.threads} threads, ${runtime.isa}, Node ${process.versions.node}`;
  console.log(`${machine}\n`);
  const results = await SUITES[flags.suite]();
  if (flags.json)
    writeFileSync(flags.json, JSON.stringify({ suite: flags.suite, machine, ...results }, null, 2));
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
