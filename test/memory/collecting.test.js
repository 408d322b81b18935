// Young collections are asked for as results pile up. That must not show in the program's own state.

const { inNewProcess, runNode } = require('../support/helpers.js');

/* global np */

const onLinux = process.platform === 'linux' ? test : test.skip;

/** The collections that V8's trace lists, by kind, while a loop makes 1.6 GB of results. */
function collectionsOf(statement, length = 5e5) {
  const program = `const np = require('ndfold'); const a = np.ones(${length}); let last; for (let i = 0; i < ${2e8 / length}; i++) ${statement}`;
  // With no sweeping thread, the counts do not depend on timing.
  const { stdout } = runNode(['--trace-gc', '--no-concurrent-array-buffer-sweeping', '-e', program]);
  const count = (pattern) => stdout.split('\n').filter((line) => pattern.test(line)).length;
  return { asked: count(/Scavenge.*testing/), whole: count(/Mark-Compact/) };
}

onLinux('a loop of results is freed without collecting the whole heap', () => {
  const { asked, whole } = collectionsOf('np.negative(a)');
  expect(asked).toBeGreaterThan(30);
  expect(whole).toBe(0);
});

onLinux('so is a loop of results that are each larger than the 64 MiB at which V8 would', () => {
  expect(collectionsOf('last = np.insert(a, 5, 1)', 1e7).whole).toBeLessThanOrEqual(1);
});

onLinux.each(['np.sum(a, { by: ids })', 'np.categorical({ ids, more: ids }).categories'])(
  'so is a loop of keys: %s',
  (call) => {
    const statement = `{ const ids = (last ??= np.arange(a.size, { dtype: 'int32' }).remainder(7).add(1)); ${call} }`;
    expect(collectionsOf(statement, 1e6).whole).toBe(0);
  },
);

onLinux('once V8 counts results, the dead go at the end of the turn, before it can make them old', () => {
  const [atTurnEnd, afterIt] = inNewProcess(async () => {
    const [a, kept] = [np.ones(1e6), []];
    for (let i = 0; i < 14; i++) kept.push(np.negative(a));
    const live = 8e6 * (kept.length + 1);
    while (np.memory().resultBytes < live + 16e6) np.negative(a);
    const dead = np.memory().resultBytes - live;
    await null;
    console.log(JSON.stringify([dead, np.memory().resultBytes - live, kept.length]));
  });
  expect(atTurnEnd).toBeGreaterThanOrEqual(16e6);
  expect(afterIt).toBeLessThan(8e6);
});

onLinux('a program that keeps a result from each turn is seldom collected at its end', () => {
  const program = `const np = require('ndfold'); const [a, kept] = [np.ones(6e5), []];
    (async () => { for (let i = 0; i < 120; i++) await kept.push(np.negative(a)); })();`;
  const { stdout } = runNode(['--trace-gc', '-e', program]);
  // A batch is at least five of these results.
  expect(stdout.match(/Scavenge.*testing/g).length).toBeLessThan(120 / 5 + 8);
});

onLinux('results that die old do not pile up while V8 has no thread to mark with', () => {
  const program = `
    const np = require('ndfold');
    const [a, recent] = [np.ones(1e6), []];
    let most = 0;
    for (let i = 0; i < 200; i++) {
      recent[i % 5] = np.negative(a);
      most = Math.max(most, np.memory().resultBytes);
    }
    try { np.empty(2 ** 49); } catch (error) { console.log(JSON.stringify([most, error.code])); }`;
  const flags = ['--no-concurrent-marking', '--no-concurrent-array-buffer-sweeping'];
  const [most, code] = JSON.parse(runNode([...flags, '-e', program]).stdout);
  // Seven are live. V8 starts to mark after 64 MiB more, and the spare limit is 36 MiB.
  expect(most).toBeLessThan(7 * 8e6 + (64 + 36) * 2 ** 20);
  expect(code).toBe('ERR_NDFOLD_MEMORY');
});

onLinux('a dead result gives its memory to the very next one', () => {
  const most = inNewProcess(() => {
    const a = np.ones(5e6);
    let [last, most] = [undefined, 0];
    for (let i = 0; i < 12; i++) {
      last = np.negative(a);
      most = Math.max(most, np.memory().resultBytes);
    }
    console.log(most / (8 * last.size));
  });
  // The input, the last result and the new one.
  expect(most).toBeCloseTo(3, 1);
});

test('memory that has another owner outlives its first buffer', () => {
  const totals = inNewProcess(async () => {
    const { MessageChannel, receiveMessageOnPort } = require('node:worker_threads');
    const later = require('ndfold/promises');
    const { port1, port2 } = new MessageChannel();
    const moved = ({ data }) => structuredClone(data, { transfer: [data.buffer] });
    const post = ({ data }) => port1.postMessage(data, [data.buffer]);
    const received = moved(await later.cumsum(np.broadcastTo(0, 1e6)));
    const transferred = moved(np.full(1e6, 1));
    post(np.full(1e6, 2));
    const shared = Array.from({ length: 4 }, () => later.sum(np.full(1e6, 3)));
    for (let i = 0; i < 40; i++) np.full(1e6, 9);
    const kept = [received, transferred, receiveMessageOnPort(port2).message].map((data) => np.sum(data));
    console.log(JSON.stringify([...kept, ...(await Promise.all(shared))]));
  });
  expect(totals).toEqual([0, 1e6, 2e6, 3e6, 3e6, 3e6, 3e6]);
});

test('many promise calls at once finish beside a large heap', () => {
  const seen = inNewProcess(async () => {
    const { cumsum } = require('ndfold/promises');
    const heap = Array.from({ length: 2e6 }, (_, i) => ({ i, list: [i] }));
    const inputs = [1e5, 100_003, 99_991].map((length) => np.ones(length));
    let right = 0;
    const caller = async (_, first) => {
      for (let i = first; i < first + 12; i++) {
        const totals = await cumsum(inputs[i % 3]);
        if (totals.get(-1) === totals.size) right++;
      }
    };
    await Promise.all(Array.from({ length: 64 }, caller));
    console.log(JSON.stringify([right, heap.length]));
  });
  expect(seen).toEqual([768, 2e6]);
});

test('the idle timer loads no module, which Jest forbids once a test file has ended', () => {
  const loaded = inNewProcess(async () => {
    const Module = require('node:module');
    const kept = await require('ndfold/promises').cumsum(np.broadcastTo(1, 3e6));
    const [{ require: original }, names] = [Module.prototype, []];
    Module.prototype.require = function (name) {
      names.push(name);
      return original.call(this, name);
    };
    setTimeout(() => console.log(JSON.stringify([...names, kept.size])), 2300);
  });
  expect(loaded).toEqual([3e6]);
});

test('none is asked for where results are disposed of', () => {
  expect(collectionsOf('np.negative(a).dispose()').asked).toBe(0);
});

test('no gc appears, here or in later contexts, and cached code stays valid', () => {
  const seen = inNewProcess(() => {
    const [v8, vm] = [require('node:v8'), require('node:vm')];
    const tag = v8.cachedDataVersionTag();
    for (let i = 0; i < 30; i++) np.ones(1e6);
    console.log(
      JSON.stringify([typeof gc, vm.runInNewContext('typeof gc'), v8.cachedDataVersionTag() === tag]),
    );
  });
  expect(seen).toEqual(['undefined', 'undefined', true]);
});

test.each([
  ['--expose-gc', 'gc', 'function'],
  ['--expose-gc-as=collect', 'collect', 'function'],
  ['--freeze-flags-after-init', 'gc', 'undefined'],
])('%s keeps its effect', (flag, name, type) => {
  const program = `
    const np = require('ndfold');
    let total = 0;
    for (let i = 0; i < 30; i++) total += np.sum(np.ones(1e6));
    console.log(total, require('node:vm').runInNewContext('typeof ${name}'));`;
  expect(runNode([flag, '-e', program])).toMatchObject({ status: 0, stdout: `30000000 ${type}` });
});

test('frozen flags are left alone on the threads of ndfold/promises too', () => {
  const program = `(async () => {
    const a = require('ndfold').ones(1e6);
    let totals;
    for (let i = 0; i < 12; i++) totals = await require('ndfold/promises').cumsum(a);
    console.log(totals.get(-1));
  })()`;
  expect(runNode(['--freeze-flags-after-init', '-e', program])).toMatchObject({
    status: 0,
    stdout: '1000000',
  });
});
