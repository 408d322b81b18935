// Run against an installed copy of ndfold by scripts/test-package.sh.

const { deepStrictEqual } = require('node:assert');
const { isMainThread, Worker } = require('node:worker_threads');
const np = require('ndfold');
const { assertArrayEqual } = require('ndfold/testing');

const table = np.ones([300_000, 2]);
deepStrictEqual(np.sum(table, 0).tolist(), [300_000, 300_000]);
deepStrictEqual(np.cumsum(table).get(-1), 600_000);
assertArrayEqual(np.insert([1, 3], 1, 2), [1, 2, 3]);

deepStrictEqual(
  np
    .load(np.savezCompressed(null, { a: [1] }))
    .get('a')
    .tolist(),
  [1],
);
deepStrictEqual(np.loadtxt(Buffer.from('\ufeffa;b\n1,5;2', 'utf16le')).tolist(), [1.5, 2]);

// The sum shows the later write only if the memory was shared and not copied, which Node on Linux must do.
const [lent, moved] = [np.zeros(1e6), np.ones(1e6)];
const sums = [lent, moved].map((a) => require('ndfold/promises').sum(a));
lent.set(0, 1);
structuredClone(moved.data.buffer, { transfer: [moved.data.buffer] });
const mustShare = process.platform === 'linux' && !process.versions.bun && !process.versions.deno;
Promise.all(sums).then((totals) => deepStrictEqual(totals, [mustShare || totals[0] === 1 ? 1 : 0, 1e6]));

if (isMainThread)
  new Worker(__filename).on('online', () =>
    console.log(`ok on Node ${process.versions.node}, ${np.runtime().isa}`),
  );
