// Run against an installed copy of ndfold by scripts/test-package.sh.

const { deepStrictEqual } = require('node:assert');
const { isMainThread, Worker } = require('node:worker_threads');
const np = require('ndfold');
const { assertArrayEqual } = require('ndfold/testing');

const table = np.ones([300_000, 2]);
deepStrictEqual(np.sum(table, 0).tolist(), [300_000, 300_000]);
deepStrictEqual(np.cumsum(table).get(-1), 600_000);
assertArrayEqual(np.insert([1, 3], 1, 2), [1, 2, 3]);

if (isMainThread)
  new Worker(__filename).on('online', () =>
    console.log(`ok on Node ${process.versions.node}, ${np.runtime().isa}`),
  );
