// What ndfold's own features cost: dispatch, the accuracy options, loading, and crowded workers.

const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { once } = require('node:events');
const { Worker } = require('node:worker_threads');
const np = require('ndfold');
const { values } = require('../harness/data.js');
const { formatHeading, formatLine, formatTime } = require('../harness/report.js');
const { loopOf, race } = require('../harness/timing.js');

const EFFORT = { rounds: 21, seconds: 0.03 };

/** A copy of the package that nothing has used, so that V8 has compiled both sides for the same calls. */
function freshCopy(dispatches) {
  delete require.cache[require.resolve('ndfold')];
  process.env.NDFOLD_ARRAY_FUNCTION = dispatches ? '1' : '0';
  const copy = require('ndfold');
  delete process.env.NDFOLD_ARRAY_FUNCTION;
  return copy;
}

function secondsToLoad(how) {
  return () => Number(execFileSync(process.execPath, [join(__dirname, 'load-time.mjs'), how])) / 1000;
}

/** Seconds for each call, when `count` workers share the calls among them. */
async function startWorkers(count) {
  const source = `
    const np = require(${JSON.stringify(require.resolve('ndfold'))});
    const { parentPort, workerData } = require('node:worker_threads');
    parentPort.on('message', (calls) => {
      for (let i = 0; i < calls; i++) np.sum(workerData);
      parentPort.postMessage(0);
    });`;
  const workerData = new Float64Array(new SharedArrayBuffer(8e6)).fill(1);
  const workers = Array.from({ length: count }, () => new Worker(source, { eval: true, workerData }));
  const run = async (calls) => {
    const each = Math.ceil((8 * calls) / count);
    const start = performance.now();
    await Promise.all(workers.map((worker) => (worker.postMessage(each), once(worker, 'message'))));
    return (performance.now() - start) / 1000 / (each * count);
  };
  return Object.assign(run, { stop: () => Promise.all(workers.map((worker) => worker.terminate())) });
}

/** Groups of contenders; the first of each is what the others are compared with. */
async function* groups() {
  const [off, on] = [freshCopy(false), freshCopy(true)];
  const small = values(11);
  const mixed = ['float64', 'float32', 'int32', 'uint8', 'int64', 'bool'].flatMap((dtype) => [
    values(11, dtype),
    values([3, 4], dtype),
    values(11, dtype).data,
  ]);
  const cycling = (func, arrays, next = 0) =>
    loopOf(() => func(arrays[(next = (next + 1) % arrays.length)]), []);
  yield {
    'sum of 11, dispatch off': loopOf(off.sum, [off.asarray(small.data)]),
    'np.sum(a)': loopOf(on.sum, [on.asarray(small.data)]),
    'a.sum()': loopOf((a) => a.sum(), [freshCopy(true).asarray(small.data)]),
    'np.add.reduce(a), a 0-d array': loopOf(np.add.reduce, [small]),
    'np.sum of mixed dtypes and shapes': cycling(np.sum, mixed),
  };
  yield {
    'typed array of 11, dispatch off': loopOf(freshCopy(false).sum, [small.data]),
    'np.sum(typedArray)': loopOf(freshCopy(true).sum, [small.data]),
  };
  yield Object.fromEntries(
    [1e4, 1e5].map((count) => [
      `concatenate ${count} arrays`,
      loopOf(np.concatenate, [Array.from({ length: count }, () => values(11))]),
    ]),
  );

  const [floats, integers, totals] = [values(1e6), values(1e6, 'int64'), np.zeros(1e6, { dtype: 'int64' })];
  const spread = np.cumprod(np.full([1000, 1000], 1.9), 1);
  const out = np.zeros(1e6);
  yield {
    'sum of 1e6 floats': loopOf(np.sum, [floats]),
    "precision: 'exact'": loopOf(np.sum, [floats, { precision: 'exact' }]),
    "'exact', terms from 1 to 1e278": loopOf(np.sum, [spread, { precision: 'exact' }]),
  };
  yield {
    'cumsum of 1e6 floats': loopOf(np.cumsum, [floats, { out }]),
    "precision: 'compensated'": loopOf(np.cumsum, [floats, { out, precision: 'compensated' }]),
  };
  yield {
    'sum of 1e6 int64': loopOf(np.sum, [integers]),
    "sum, overflow: 'throw'": loopOf(np.sum, [integers, { overflow: 'throw' }]),
  };
  yield {
    'cumsum of 1e6 int64 into out': loopOf(np.cumsum, [integers, { out: totals }]),
    "cumsum, overflow: 'throw'": loopOf(np.cumsum, [integers, { out: totals, overflow: 'throw' }]),
  };

  const list = floats.tolist();
  yield {
    'Float64Array.from a list of 1e6': loopOf((items) => Float64Array.from(items), [list]),
    'np.array of it': loopOf(np.array, [list]),
    'np.array of 250000 rows of 4': loopOf(np.array, [floats.reshape([-1, 4]).tolist()]),
  };

  const [two, eight] = [await startWorkers(2), await startWorkers(8)];
  yield { 'sum of 1e6 from 2 workers': two, 'from 8 workers': eight };
  await Promise.all([two.stop(), eight.stop()]);
  yield {
    "require('ndfold')": secondsToLoad('require'),
    "import('ndfold')": secondsToLoad('import'),
  };
}

async function measureCosts() {
  const lines = [formatHeading(['call', 'time', "÷ the group's first"])];
  for await (const contenders of groups()) {
    const times = Object.entries(await race(contenders, EFFORT));
    for (const [i, [name, { median }]] of times.entries()) {
      lines.push(
        formatLine([
          i === 0 ? `**${name}**` : name,
          formatTime(median),
          i === 0 ? '' : (median / times[0][1].median).toFixed(2),
        ]),
      );
    }
  }
  const table = lines.join('\n');
  console.log(table);
  return { table };
}

module.exports = { measureCosts };
