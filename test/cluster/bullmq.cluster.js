// `npm run test:cluster`: one Redis and two worker processes, all on this machine.

const fs = require('node:fs');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { inspect } = require('node:util');
const { Queue } = require('bullmq');
const Redis = require('ioredis');
const np = require('ndfold');
const { createExecutor, startWorker } = require('ndfold/bullmq');
const { open } = require('ndfold/chunked');
const later = require('ndfold/promises');
const { assertArrayEqual } = require('ndfold/testing');
const { runNode, scratchFolder } = require('../support/helpers.js');
const { freePort, startRedis, startSlowClosingProxy, startWorkerProcess } = require('../support/redis.js');
const { EVERY_STATE, plainOf, rowsOf, tableOf, valuesOf } = require('../table/support.js');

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
  queue = new Queue('ndfold', { connection: { host: '127.0.0.1', port: redis.port } });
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
    np.where(np.greater(floats, 0.5), np.log(floats), -Infinity),
    np.std(floats, { by: np.arange(floats.shape[0]).mod(7) }),
    np.mean(floats, { window: 50 }),
    np.quantile(floats, [0.1, 0.9]),
    ...np.topK(floats, 3, 0),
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
    format: 2,
    input: { op: 'read', ...range(from) },
    step,
    output: range(to),
  });
  const refusals = [
    ...['../secret.npy', secret, 'link.npy']
      .flatMap((path) => [copy('floats-0.npy', path), copy(path, 'floats-0.npy')])
      .map((task) => [task, /outside the root folder/]),
    [copy('floats-0.npy', 'floats-0.npy', { op: 'reduce', name: 'save' }), /unknown operation/],
    [{ ...copy('floats-0.npy', 'floats-0.npy'), format: 1 }, /another version/],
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
  const watcher = new Queue('ndfold', { connection: { host: '127.0.0.1', port: own.port } });
  await until(async () => (await watcher.getWaitingCount()) === 240);
  await watcher.close();
  await own.stop();
  if (fate !== 'stops') own = await startRedis(own.port);
  expect(await outcome).toMatch(message);
  await own.stop();
});

test('a worker closes even if a job arrives as it does so', async () => {
  const proxy = await startSlowClosingProxy(redis.port, 400);
  const late = new Queue('late', { connection: { host: '127.0.0.1', port: redis.port } });
  const worker = await startWorker({ connection: proxy.url, root, queue: 'late' });
  await sleep(200);
  const closing = worker.close().then(() => 'closed');
  await late.add('task', {});
  const outcome = await Promise.race([closing, sleep(20_000, 'still open', { ref: false })]);
  await late.close();
  proxy.close();
  expect(outcome).toBe('closed');
});

describe('the connection is the one that was given', () => {
  const totalBy = async (connection) => {
    const worker = await startWorker({ connection, root });
    try {
      return await np.sum(counts).compute({ executor: createExecutor({ connection, root }) });
    } finally {
      await worker.close();
    }
  };
  let own, admin;
  beforeAll(async () => {
    own = await startRedis(undefined, [
      '--requirepass',
      'hunter2',
      '--unixsocket',
      join(outside, 'redis.sock'),
    ]);
    admin = new Redis({ port: own.port, host: '127.0.0.1', password: 'hunter2' });
  });
  afterEach(() => admin.flushall());
  afterAll(async () => {
    admin.disconnect();
    await own.stop();
  });
  const url = (rest = '', password = 'hunter2') => `redis://:${password}@127.0.0.1:${own.port}${rest}`;
  const keysIn = async (db) => {
    await admin.select(db);
    return admin.keys('*').finally(() => admin.select(0));
  };

  test('a URL object, with its database', async () => {
    expect(await totalBy(new URL(url('/3')))).toBe(3_000_000n);
    expect([await keysIn(0), await keysIn(3)]).toEqual([[], expect.arrayContaining(['bull:ndfold:meta'])]);
  });

  test('an ioredis client, which stays open, with its keyPrefix', async () => {
    const client = new Redis({ path: join(outside, 'redis.sock'), password: 'hunter2', keyPrefix: 'app:' });
    expect([await totalBy(client), await client.ping()]).toEqual([3_000_000n, 'PONG']);
    client.disconnect();
    expect(await keysIn(0)).toEqual(expect.arrayContaining(['app:bull:ndfold:meta']));
  });

  test.each([
    ['a wrong password', () => url('', 'hunter3'), /refused the connection: WRONGPASS/],
    ['no password', () => own.url, /refused the connection: NOAUTH/],
    ['a database that does not exist', () => url('/99'), /refused the connection: ERR DB index/],
    [
      'a missing socket',
      () => ({ path: join(outside, 'none.sock'), retryStrategy: () => null }),
      /Redis at .*none\.sock is unreachable: retryStrategy gave up/,
    ],
    ['a url option', () => ({ url: url('', 'hunter3') }), /Redis at 127\.0\.0\.1:\d+ refused/],
  ])('%s is named, and no password is', async (_, connectionOf, message) => {
    const connection = connectionOf();
    for (const attempt of [
      () => startWorker({ connection, root }),
      () => np.sum(counts).compute({ executor: createExecutor({ connection, root }) }),
    ]) {
      const error = await attempt().catch((caught) => caught);
      expect(error).toMatchObject({ code: 'ERR_NDFOLD_REDIS', message: expect.stringMatching(message) });
      expect(inspect(error, { depth: 9 })).not.toMatch(/hunter/);
    }
    expect(await keysIn(0)).toEqual([]);
  });

  test('a Redis that is out of memory has the code', async () => {
    await admin.config('SET', 'maxmemory', '1');
    const error = await np
      .sum(counts)
      .compute({ executor: createExecutor({ connection: url(), root }) })
      .catch((caught) => caught);
    await admin.config('SET', 'maxmemory', '0');
    expect(error).toMatchObject({ code: 'ERR_NDFOLD_REDIS', message: expect.stringMatching(/OOM/) });
  });

  test('what is no connection is refused', () => {
    for (const connection of [
      new URL('http://127.0.0.1'),
      url('/first'),
      { duplicate() {} },
      Promise.resolve(),
      [],
    ])
      expect(() => createExecutor({ connection, root })).toThrow(/connection: expected/);
  });
});

describe('silence', () => {
  const scriptFor = (url, body) => `
    const options = ${JSON.stringify({ connection: url, root })};
    const { createExecutor, startWorker } = require('ndfold/bullmq');
    const compute = async (more) => require('ndfold').sum(await require('ndfold/chunked').open(${JSON.stringify(inRoot('counts-0.npy'))}))
      .compute({ executor: createExecutor(options), ...more }).catch((error) => error.code === 'ERR_NDFOLD_REDIS' ? error.code : error.name);
    (async () => { ${body} })();`;

  test('a frozen Redis holds neither a call, nor close, nor the process', async () => {
    const own = await startRedis();
    const body = `
      const worker = await startWorker({ ...options, queue: 'other' });
      const outcome = compute();
      await new Promise((resolve) => setTimeout(resolve, 300));
      process.kill(${own.pid}, 'SIGSTOP');
      const stopped = compute({ signal: AbortSignal.timeout(200) });
      await worker.close();
      console.log(await outcome, await stopped);
      setTimeout(() => console.log('still running'), 3000).unref();`;
    const outcome = runNode(['-e', scriptFor(own.url, body)]);
    await own.stop();
    expect(outcome).toEqual({ status: 0, stdout: 'ERR_NDFOLD_REDIS TimeoutError', stderr: '' });
  });

  test('an abort is heard while Redis is down', async () => {
    const body = `
      console.log(await compute({ signal: AbortSignal.timeout(200) }));
      setTimeout(() => console.log('still running'), 1500).unref();`;
    const script = scriptFor(`redis://127.0.0.1:${await freePort()}`, body);
    expect(runNode(['-e', script])).toEqual({ status: 0, stdout: 'TimeoutError', stderr: '' });
  });

  test('a blocked event loop is not taken for it', () => {
    const body = `
      const starting = startWorker(options);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5200);
      await (await starting).close();
      console.log('closed');
      setTimeout(() => console.log('still running'), 1500).unref();`;
    expect(runNode(['-e', scriptFor(redis.url, body)])).toEqual({ status: 0, stdout: 'closed', stderr: '' });
  });
});

describe('aggregate', () => {
  const table = tableOf(40_000, 50);
  const job = { by: ['shop', 'lane'], folds: EVERY_STATE };
  const write = (name, text) => (fs.writeFileSync(inRoot(name), text), inRoot(name));
  const outcomeOf = (run) => run.then(plainOf, ({ message }) => message);

  /** Gives the outcome, and how many tasks each round had. */
  async function expectAsLocal(source, options) {
    const rounds = [];
    const counting = {
      ...executor,
      run: (tasks, own) => (rounds.push(tasks.length), executor.run(tasks, own)),
    };
    const outcome = await outcomeOf(later.aggregate(source, { ...options, executor: counting }));
    expect(outcome).toEqual(await outcomeOf(later.aggregate(source, options)));
    return { outcome, rounds };
  }

  beforeAll(() => {
    for (let i = 0; i < 20; i++) {
      fs.mkdirSync(inRoot(`lake/part=${i}`), { recursive: true });
      np.saveColumns(
        inRoot(`lake/part=${i}/rows.${['csv', 'ndjson', 'parquet'][i % 3]}`),
        rowsOf(table, 2000 * i, 2000 * i + 2000),
      );
    }
  });

  test('of a folder gives the bits of one process', async () => {
    const { outcome, rounds } = await expectAsLocal(inRoot('lake'), {
      by: ['part', 'from'],
      fileColumn: 'from',
      folds: EVERY_STATE,
    });
    expect([outcome[0][2].length, rounds[0]]).toEqual([20, 20]);
    expect((await expectAsLocal(inRoot('lake'), job)).outcome).toHaveLength(15);
  });

  test('a worker killed in mid-task loses no file and counts none twice', async () => {
    const path = write('many.csv', `k,n\n${'a,1\nb,2\n'.repeat(750_000)}`);
    const options = { by: 'k', folds: { rows: ['count'], n: ['sum', 'n'] }, executor };
    let heldTask = false;
    for (let attempt = 0; attempt < 5 && !heldTask; attempt++) {
      let reports = 0;
      const result = later.aggregate(Array(32).fill(path), {
        ...options,
        onProgress: () => ++reports === 6 && workers[0].kill('SIGKILL'),
      });
      await until(async () => reports >= 6 && (await queue.getWaitingCount()) === 0);
      await sleep(400);
      heldTask = (await queue.getActiveCount()) > 0;
      expect(valuesOf(await result)).toEqual({
        k: ['a', 'b'],
        rows: [24_000_000n, 24_000_000n],
        n: [24_000_000n, 48_000_000n],
      });
      await workers[0].stop();
      workers[0] = await startWorkerProcess(redis.url, root);
    }
    expect(heldTask).toBe(true);
  });

  test('files whose types differ are folded again, and a bad cell is named', async () => {
    const files = ['k,n\na,1\n', 'k,n\na,0.5\n', 'k\nb\n', 'n,k\n2,c\n'].map((text, i) =>
      write(`mixed-${i}.csv`, text),
    );
    const options = { by: 'k', folds: { n: ['nansum', 'n'] } };
    expect(await expectAsLocal(files, options)).toEqual({
      outcome: [
        ['k', 'text', ['a', 'b', 'c']],
        ['n', 'float64', [1.5, 0, 2]],
      ],
      rounds: [4, 3],
    });
    const bad = [...files, write('bad.csv', 'k,n\na,1\nb,many\n')];
    expect((await expectAsLocal(bad, { ...options, columns: { k: 'text', n: 'float64' } })).outcome).toMatch(
      /bad.csv: line 3, column 2/,
    );
  });

  describe('cuts a large file into ranges', () => {
    const ROWS = 700_000;
    const lines = (line) => Array.from({ length: ROWS }, (_, i) => `${line(i)}\n`).join('');
    const options = {
      by: 'k',
      folds: { rows: ['count'], n: ['sum', 'n'], top: ['argmax', 'n'], last: ['last', 'n'] },
    };
    const csv = `# a title\nk;n;note\n${lines((i) => `k${i % 9};${i};"padding; and more padding"`)}`;

    test.each([
      ['plain.csv', csv, [3]],
      ['lines.ndjson', lines((i) => `{"k":"k${i % 9}","n":${i},"note":"some padding"}`), [3]],
      ['late.csv', `${csv}k1;0,5;x\n`, [3, 3]],
      [
        'quoted.csv',
        `k,n,note\n${lines((i) => `k${i % 9},${i},"one\nk1,2,two\nk2,3,three\nfour"`)}`,
        // How many shares fail depends on where the cuts fall.
        [3, expect.any(Number), 1],
      ],
    ])('%s', async (name, text, rounds) => {
      const found = await expectAsLocal(write(name, text), options);
      expect([found.outcome[1][2].reduce((a, b) => a + b) >= ROWS, found.rounds]).toEqual([true, rounds]);
    });

    test('and still sees a row of totals', async () => {
      const path = write('summed.csv', `${csv};${(ROWS * (ROWS - 1)) / 2};\n`);
      expect(await expectAsLocal(path, options)).toEqual({
        outcome: expect.stringMatching(/skipFooter/),
        rounds: [3],
      });
    });

    test('or row groups', async () => {
      const rng = np.random.defaultRng(1);
      np.saveColumns(inRoot('groups.parquet'), {
        k: rng.integers(0, 9, { size: 2.4e6 }),
        n: rng.random({ size: 2.4e6 }),
      });
      expect((await expectAsLocal(inRoot('groups.parquet'), options)).rounds).toEqual([2]);
    });
  });

  test('refuses what cannot travel, and files outside the root', async () => {
    const stray = join(outside, 'stray.csv');
    fs.writeFileSync(stray, 'a\n1\n');
    const options = { folds: { rows: ['count'] }, executor };
    await expect(later.aggregate(inRoot('lake'), { ...options, derive: (t) => t })).rejects.toThrow(
      /derive: a function cannot travel/,
    );
    for (const source of [table, Buffer.from('a\n1\n')])
      await expect(later.aggregate(source, options)).rejects.toThrow(/need the paths of files/);
    await expect(later.aggregate(stray, options)).rejects.toThrow(/outside the root folder/);
  });
});
