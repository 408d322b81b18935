// Times one numpy-ts call, in a worker, so that its garbage is not charged to the other contenders.

const { parentPort, workerData } = require('node:worker_threads');
const { loopOf } = require('../../harness/timing.js');

import('numpy-ts').then((ts) => {
  // Its arrays live in WebAssembly memory, which it asks users to size and to give back.
  ts.configureWasm({ maxMemory: 2 ** 30 });
  const { call, args } = workerData;
  const inputs = args.map((arg) => (arg.data ? ts.array(arg.data, arg.dtype).reshape(...arg.shape) : arg));
  const loop = loopOf(ts[call], inputs, '?.dispose?.()');
  parentPort.on('message', (calls) => parentPort.postMessage(loop(calls)));
});
