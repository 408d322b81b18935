// Results come from the addon's pool of pages, which only Linux has.

const { inNewProcess, runNode } = require('../support/helpers.js');

/* global np */

const onLinux = process.platform === 'linux' ? test : test.skip;

onLinux('freed memory goes back to the system while the event loop is blocked, and live memory stays', () => {
  const [grown, left, total] = inNewProcess(() => {
    const before = process.memoryUsage.rss();
    const megabytes = () => (process.memoryUsage.rss() - before) / 2 ** 20;
    const arrays = Array.from({ length: 21 }, () => np.full(1e6 + 1, 3));
    const grown = megabytes();
    for (const array of arrays.toSpliced(10, 1)) array.dispose();
    for (let waits = 0; waits < 300 && megabytes() > 30; waits++)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    console.log(JSON.stringify([grown, megabytes(), np.sum(arrays[10])]));
  });
  expect(grown).toBeGreaterThan(150);
  expect(left).toBeLessThan(30);
  expect(total).toBe(3_000_003);
});

test('a result outlives the worker that made it', () => {
  const total = inNewProcess(async () => {
    const { once } = require('node:events');
    const { Worker } = require('node:worker_threads');
    const program = `
      const { data } = require('ndfold').full(1e5, 2);
      require('node:worker_threads').parentPort.postMessage(data, [data.buffer]);`;
    const worker = new Worker(program, { eval: true });
    const [[data]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
    np.full(1e5, 7);
    console.log(np.sum(data));
  });
  expect(total).toBe(2e5);
});

test("with no pool, results are V8's own, and NumPy's answers are the same", () => {
  const program = "require('./test/numpy/check-fixture.js')";
  expect(runNode(['-e', program], { env: { NDFOLD_SPARE_MB: '0' } })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('"failures":[]'),
  });
});

test('zeros are zeros in memory that an earlier result has used', () => {
  const found = inNewProcess(() => {
    const isDirty = (size) => {
      np.full(size, 255, { dtype: 'uint8' }).dispose();
      return np.any(np.zeros(size, { dtype: 'uint8' }));
    };
    console.log(JSON.stringify([1023, 1024, 65_537, 3e6 + 1, 2 ** 25, 2 ** 25 + 1].filter(isDirty)));
  });
  expect(found).toEqual([]);
});
