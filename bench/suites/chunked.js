// ndfold/chunked on a 2 GB file beside NumPy's memmap, and what a task costs through BullMQ.

const { rmSync } = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const { open } = require('ndfold/chunked');
const { assertAllclose } = require('ndfold/testing');
const { startPython } = require('../../test/support/line-server.js');
const { startRedis, startWorkerProcess } = require('../../test/support/redis.js');
const { measureApart, peakMegabytes, temporaryFolder } = require('../harness/apart.js');
const { formatHeading, formatLine, formatRatio, formatTime } = require('../harness/report.js');

const ROUNDS = 3;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function measureOne(source, target) {
  const start = performance.now();
  const big = await open(source);
  let last = await (target ? np.cumsum(big, 0).save(target) : np.sum(big, 0).compute());
  const seconds = (performance.now() - start) / 1000;
  // The values are positive, so a running total ends at its greatest.
  last ??= await np.max(await open(target), 0).compute();
  return { seconds, last: last.ravel(), megabytes: peakMegabytes() };
}

async function compareOnFile(folder, numpy, columns) {
  const [shard, source, target] = ['shard', 'source', 'target'].map((name) => join(folder, `${name}.npy`));
  np.save(shard, np.random.rand(columns === 1 ? [2.5e6] : [2.5e6 / columns, columns]));
  await (await open(Array(100).fill(shard))).save(source);
  const lines = [];
  for (const output of [null, target]) {
    const [ours, theirs] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      theirs.push(await numpy.ask(JSON.stringify([source, output])));
      rmSync(target, { force: true });
      ours.push(measureApart(__filename, 'measureOne', source, output));
      rmSync(target, { force: true });
    }
    assertAllclose(ours[0].last, theirs[0].last, { rtol: 1e-9 });
    const [time, numpyTime] = [ours, theirs].map((runs) => median(runs.map(({ seconds }) => seconds)));
    const name = `${output ? 'save the cumsum of' : 'sum'} 2 GB, ${columns === 1 ? '1-D' : `${columns} columns`}`;
    lines.push(
      formatLine([
        name,
        formatTime(numpyTime),
        formatTime(time),
        `**${formatRatio(numpyTime / time)}**`,
        `${Math.max(...ours.map(({ megabytes }) => megabytes)).toFixed(0)} MB`,
      ]),
    );
  }
  return lines;
}

/** Tasks of 1 kB, so that only their handling is timed. */
async function costOfTask(folder) {
  np.save(join(folder, 'small.npy'), np.ones(256_000));
  const total = np.sum(await open(join(folder, 'small.npy'), { chunkBytes: 1024 }));
  const redis = await startRedis();
  const workers = await Promise.all([1, 2].map(() => startWorkerProcess(redis.url, folder)));
  const times = [];
  for (const executor of [
    undefined,
    require('ndfold/bullmq').createExecutor({ connection: redis.url, root: folder }),
  ]) {
    const samples = [];
    for (let round = 0; round < ROUNDS; round++) {
      const start = performance.now();
      let tasks = 0;
      await total.compute({ executor, onProgress: () => tasks++ });
      samples.push((performance.now() - start) / 1000 / tasks);
    }
    times.push(formatTime(median(samples)));
  }
  await Promise.all([...workers, redis].map((child) => child.stop()));
  return `A task with next to no data costs ${times[0]} in this process, and ${times[1]} through BullMQ with Redis and two workers on the same two cores.`;
}

async function measureChunked() {
  const folder = temporaryFolder();
  const numpy = await startPython(join(__dirname, '..', 'rivals', 'chunked_server.py'));
  const lines = [formatHeading(['call', "NumPy's memmap", 'ndfold', 'ratio', 'peak resident'])];
  for (const columns of [1, 100]) lines.push(...(await compareOnFile(folder, numpy, columns)));
  numpy.close();
  const table = `${lines.join('\n')}\n\n${await costOfTask(folder)}`;
  console.log(table);
  return { table };
}

module.exports = { measureChunked, measureOne };
