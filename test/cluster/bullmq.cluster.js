// `npm run test:cluster`: one Redis and two worker processes, all on this machine.

const fs = require('node:fs');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { Queue } = require('bullmq');
const np = require('ndfold');
const { createExecutor } = require('ndfold/bullmq');
const { open } = require('ndfold/chunked');
const { assertArrayEqual } = require('ndfold/testing');
const { runNode, scratchFolder } = require('../support/helpers.js');
const { freePort, startRedis, startWorkerProcess } = require('../support/redis.js');

const outside = scratchFolder();
const root = join(outside, 'shared');
const inRoot = (name) => join(root, name);
let redis, workers, queue, executor, floats, counts;

async function shards(name, array) {
  const paths = [0, 1, 2].map((i) => inRoot(`${name}-${i}.npy`));
  paths.forEach((path, i) => np.save(path, array.slice(`${i}::3`)));
  return open(paths, { chunkBytes: 100_000 });
}

async function until(holds) {
  for (let tries = 0; tries < 800 && !(await holds()); tries++) await sleep(25);
  expect(await holds()).toBe(true);
}

const countJobs = async () => Object.values(await queue.getJobCounts()).reduce((a, b) => a + b);

beforeAll(async () => {
  fs.mkdirSync(root);
  redis = await startRedis();
  // The second worker sees the storage under another name, as another machine might.
  fs.symlinkSync(root, join(outside, 'mount'));
  workers = await Promise.all(
    [root, join(outside, 'mount')].map((folder) => startWorkerProcess(redis.url, folder)),
  );
  queue = new Queue('ndfold', { connection: { url: redis.url } });
  executor = createExecutor({ connection: redis.url, root });
  np.random.seed(1);
  floats = await shards('floats', np.random.normal(5, 2, [150_000, 4]));
  counts = await shards('counts', np.ones(3e6, { dtype: 'int64' }));
});

afterEach(async () => {
  await until(async () => (await countJobs()) === 0);
  expect(fs.readdirSync(root).filter((name) => name.startsWith('.'))).toEqual([]);
});

afterAll(async () => {
  await queue.close();
  expect(await Promise.all(workers.map((worker) => worker.stop('SIGTERM')))).toEqual([0, 0]);
  await redis.stop();
});

test("workers give the local executor's bits", async () => {
  const grown = np.insert(np.concatenate([floats, np.ones([2, 4])]), [9, 70_000, 3], [[1], [2], [3]], 0);
  for (const result of [
    np.sum(floats),
    np.nanstd(floats, 0),
    np.min(floats, { axis: 1, initial: 2 }),
    np.cumsum(grown, 0),
  ]) {
    assertArrayEqual(await result.compute({ executor }), await result.compute(), { strict: true });
  }
});

test('a worker killed in mid-task loses nothing and counts nothing twice', async () => {
  const target = inRoot('running.npy');
  let heldTask = false;
  // The kill may by chance fall between two tasks, which proves nothing, so it is then tried again.
  for (let attempt = 0; attempt < 5 && !heldTask; attempt++) {
    fs.rmSync(target, { force: true });
    const seen = [];
    const onProgress = (progress) => seen.push(progress) === 280 && workers[0].kill('SIGKILL');
    const saving = np.cumsum(counts).save(target, { executor, onProgress });
    await until(async () => seen.length >= 280 && (await queue.getWaitingCount()) === 0);
    await sleep(200);
    // The other worker has drained the queue, so a job that is still active is the dead one's.
    const [published, active] = [fs.existsSync(target), await queue.getActiveCount()];
    heldTask = active > 0;
    expect(heldTask && published).toBe(false);
    await saving;
    await workers[0].stop();
    workers[0] = await startWorkerProcess(redis.url, root);
    assertArrayEqual(np.load(target), np.arange(1n, 3_000_001n));
    expect(seen.at(-1)).toEqual({ done: seen.length, total: seen.length });
  }
  expect(heldTask).toBe(true);
});

test('an abort withdraws the jobs and keeps the old file', async () => {
  const target = inRoot('kept.npy');
  np.save(target, [7]);
  const controller = new AbortController();
  const onProgress = ({ done }) => done === 300 && controller.abort(new Error('enough'));
  await expect(
    np.cumsum(counts).save(target, { executor, signal: controller.signal, onProgress }),
  ).rejects.toThrow('enough');
  expect(np.load(target).item()).toBe(7);
});

test('missing and mismatched shards are named', async () => {
  const fragile = await shards('fragile', np.ones(3e6));
  const onProgress = ({ done }) => done === 1 && fs.rmSync(inRoot('fragile-2.npy'));
  await expect(fragile.save(inRoot('never.npy'), { executor, onProgress })).rejects.toThrow(
    /ENOENT.*fragile-2\.npy/,
  );
  await expect(np.sum(fragile).compute({ executor })).rejects.toThrow(/ENOENT.*fragile-2\.npy/);
  await expect(open([inRoot('floats-0.npy'), inRoot('counts-0.npy')])).rejects.toThrow(
    /counts-0\.npy: expected float64 rows/,
  );
  expect(fs.existsSync(inRoot('never.npy'))).toBe(false);
});

test('a worker keeps to its root, whatever a task says', async () => {
  const secret = join(outside, 'secret.npy');
  np.save(secret, [1]);
  const before = fs.readFileSync(secret);
  await expect((await open(secret)).compute({ executor })).rejects.toThrow(/outside the root folder/);

  fs.symlinkSync(secret, inRoot('link.npy'));
  const range = (path) => ({
    file: { path, offset: 128, dtype: 'float64', shape: [1], fortran: false, bigEndian: false },
    box: { start: [0], shape: [1] },
  });
  const copy = (from, to, step = { op: 'copy' }) => ({
    format: 1,
    input: { op: 'read', ...range(from) },
    step,
    output: range(to),
  });
  const refusals = [
    ...['../secret.npy', secret, 'link.npy']
      .flatMap((path) => [copy('floats-0.npy', path), copy(path, 'floats-0.npy')])
      .map((task) => [task, /outside the root folder/]),
    [copy('floats-0.npy', 'floats-0.npy', { op: 'reduce', name: 'save' }), /unknown operation/],
    [{ ...copy('floats-0.npy', 'floats-0.npy'), format: 2 }, /another version/],
  ];
  for (const [task, reason] of refusals) {
    const job = await queue.add('task', task);
    await until(() => job.isFailed());
    expect((await queue.getJob(job.id)).failedReason).toMatch(reason);
    await job.remove();
  }
  expect(fs.readFileSync(secret)).toEqual(before);
});

test('an unreachable Redis is an error, for a caller and for a worker, and both then exit', async () => {
  const url = `redis://:hunter2@127.0.0.1:${await freePort()}`;
  const script = `
    const executor = require('ndfold/bullmq').createExecutor(${JSON.stringify({ connection: url, root })});
    require('ndfold/chunked').open(${JSON.stringify(inRoot('floats-0.npy'))}).then((big) => big.compute({ executor })).catch((error) => console.log(error.message));`;
  const unreachable = expect.stringMatching(/Redis at 127\.0\.0\.1:\d+ is unreachable.*ECONNREFUSED/);
  expect(runNode(['-e', script])).toEqual({ status: 0, stdout: unreachable, stderr: '' });
  expect(runNode(['dist/worker.js', '--root', root, '--redis', url])).toMatchObject({
    status: 1,
    stderr: unreachable,
  });
});

test.each([
  ['stops', /is unreachable/],
  ['restarts empty', /has lost a job/],
])('a Redis that %s in mid-run is an error', async (fate, message) => {
  let own = await startRedis();
  const outcome = np
    .sum(counts)
    .compute({ executor: createExecutor({ connection: own.url, root }) })
    .catch((error) => error.message);
  const watcher = new Queue('ndfold', { connection: { url: own.url } });
  await until(async () => (await watcher.getWaitingCount()) === 240);
  await watcher.close();
  await own.stop();
  if (fate !== 'stops') own = await startRedis(own.port);
  expect(await outcome).toMatch(message);
  await own.stop();
});
