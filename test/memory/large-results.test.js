// Large results are kept out of V8's count, so that they bring on no collection of the whole heap.
// The garbage that V8 then cannot know of must stay bounded, wherever it ends up.

const { runNode } = require('../support/helpers.js');

/* global np, gc, isUncounted, megabytes */

const onLinux = process.platform === 'linux' ? describe : describe.skip;

const PRELUDE = `
  const np = require('ndfold');
  const isUncounted = (array) => require('./test/support/addon.js').addon.holdUncounted(array.data.buffer);
  const startBytes = process.memoryUsage.rss();
  const megabytes = () => (process.memoryUsage.rss() - startBytes) / 1e6;`;

/** What `func` returns in a new process. A heap of 1000 MB allows at most a quarter of that uncounted. */
function run(func, flags = ['--max-old-space-size=1000']) {
  const program = `${PRELUDE} Promise.resolve((${func})()).then((result) => console.log(JSON.stringify(result)))`;
  const { status, stdout, stderr } = runNode(['--expose-gc', '--trace-gc', ...flags, '-e', program]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const lines = stdout.split('\n');
  return {
    result: JSON.parse(lines.find((line) => !/^\[\d+:0x/.test(line))),
    wholeHeapCollections: lines.filter((line) => line.includes('Mark-Compact')).length,
  };
}

onLinux('large results', () => {
  // With no sweeping thread, the counts do not depend on timing.
  const STEADY = ['--max-old-space-size=4000', '--no-concurrent-array-buffer-sweeping'];

  test.each([5e6, 1e7, 2e7])('a loop over %d elements never collects the whole heap', (size) => {
    const loop = `() => {
      let result;
      for (let i = 0; i < 12; i++) result = np.full(${size}, i);
      return [np.sum(result), megabytes()];
    }`;
    const { result, wholeHeapCollections } = run(loop, STEADY);
    expect(wholeHeapCollections).toBe(0);
    expect(result[0]).toBe(11 * size);
    expect(result[1]).toBeLessThan((2 * 8 * size) / 1e6 + 40);
  });

  test('nor does a loop of awaited calls', () => {
    const { result, wholeHeapCollections } = run(async () => {
      const later = require('ndfold/promises');
      const a = np.ones(1e7);
      let totals;
      for (let i = 0; i < 12; i++) totals = await later.cumsum(a);
      return totals.get(-1);
    }, STEADY);
    expect([result, wholeHeapCollections]).toEqual([1e7, 0]);
  });

  test('results that grow old before they die are freed too', () => {
    const { result } = run(() => {
      const recent = [];
      let most = 0;
      for (let i = 0; i < 150; i++) {
        recent[i % 5] = np.full(3e6, i);
        most = Math.max(most, megabytes());
      }
      return most;
    });
    expect(result).toBeLessThan(900);
  });

  test('those that are kept use up the allowance until a whole-heap collection shows that they live', () => {
    const { result } = run(() => {
      const kept = [np.ones(6e6)];
      while (isUncounted(kept.at(-1)) && kept.length < 100) kept.push(np.ones(1e6));
      for (let i = 0; i < 3; i++) gc({ type: 'minor' });
      const afterYoung = isUncounted(np.ones(1e6));
      gc();
      return [kept.length < 40, afterYoung, isUncounted(np.ones(1e6))];
    });
    expect(result).toEqual([true, false, true]);
  });

  test.each([
    ['at once', ''],
    ['after they were seen to live', 'gc(); np.ones(1e6).dispose();'],
  ])('a thread without ndfold frees those that are transferred to it %s', (_, wait) => {
    const { result } = run(`async () => {
      const { once } = require('node:events');
      const { Worker } = require('node:worker_threads');
      const sink = new Worker(
        "const port = require('node:worker_threads').parentPort; port.on('message', (data) => port.postMessage(data[7]))",
        { eval: true },
      );
      let [most, total] = [0, 0];
      for (let i = 0; i < 60; i++) {
        const { data } = np.full(6e6, i);
        ${wait}
        sink.postMessage(data, [data.buffer]);
        total += (await once(sink, 'message'))[0];
        most = Math.max(most, megabytes());
      }
      await sink.terminate();
      return [total, most];
    }`);
    expect(result[0]).toBe(1770);
    expect(result[1]).toBeLessThan(900);
  });

  test('and those of workers that have ended', () => {
    const { result } = run(async () => {
      const { once } = require('node:events');
      const { Worker } = require('node:worker_threads');
      const program = `
        const np = require('ndfold');
        const { data } = np.full(1e7, 2);
        gc();
        np.ones(1e6);
        require('node:worker_threads').parentPort.postMessage(data, [data.buffer]);`;
      let [most, total] = [0, 0];
      for (let i = 0; i < 20; i++) {
        const worker = new Worker(program, { eval: true });
        const [[data]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
        total += data.at(-1);
        most = Math.max(most, megabytes());
      }
      return [total, most];
    });
    expect(result[0]).toBe(40);
    expect(result[1]).toBeLessThan(900);
  });

  test('a program that goes quiet gives a long batch back', () => {
    const { result } = run(async () => {
      const objects = Array.from({ length: 1.5e6 }, (_, i) => ({ i, list: [i] }));
      const kept = [np.ones(6e6)];
      while (isUncounted(kept.at(-1))) kept.push(np.ones(6e6));
      kept.length = 0;
      gc();
      const { addon } = require('./test/support/addon.js');
      const inDoubt = () => -addon.uncountedRoom(0) / 48e6;
      // The first may be collected with what is left of the last batch.
      while (inDoubt() < 3) np.ones(6e6);
      for (let waits = 0; waits < 300 && inDoubt() > 1; waits++)
        await new Promise((resolve) => setTimeout(resolve, 20));
      return [objects.length, inDoubt() <= 1];
    }, STEADY);
    expect(result).toEqual([1.5e6, true]);
  });
});
