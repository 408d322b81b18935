// What a program may do to a call's memory or its threads while it runs. Each case has its own process,
// since the fault to be ruled out is a crash.

const { inNewProcess, runNode } = require('../support/helpers.js');

/* global np */

const TWO_THREADS = { NDFOLD_THREADS: '2' };

/**
 * Runs `meddle(buffer, array)` while sums of that memory are both running and waiting, and then lets
 * the collector free whatever it can. Returns the sums.
 */
async function sumsDespite(makeBuffer, meddle) {
  const later = require('ndfold/promises');
  const { setTimeout: sleep } = require('node:timers/promises');
  require('node:v8').setFlagsFromString('--expose-gc');
  const collect = require('node:vm').runInNewContext('gc');
  await Promise.all([later.sum([1]), later.sum([1])]);
  const sums = await (async () => {
    const made = makeBuffer();
    const array = made instanceof np.NDArray ? made : np.asarray(new Float64Array(made));
    const calls = Array.from({ length: 4 }, () => later.sum(np.broadcastTo(array.fill(1), [40, array.size])));
    await sleep(2);
    meddle(array.data.buffer, array);
    return calls;
  })();
  for (let i = 0; i < 3; i++) {
    collect();
    np.full(2 ** 22, 7);
    await sleep(1);
  }
  console.log(JSON.stringify(await Promise.all(sums)));
}

const plain = () => new ArrayBuffer(2 ** 25);

test.each([
  ['dropped', plain, () => {}],
  ['transferred and dropped', plain, (buffer) => structuredClone(buffer, { transfer: [buffer] })],
  [
    'sent down a closed port',
    plain,
    (buffer) => {
      const { port1, port2 } = new MessageChannel();
      port2.close();
      port1.postMessage(buffer, [buffer]);
      port1.close();
    },
  ],
  ['shrunk', () => new ArrayBuffer(2 ** 25, { maxByteLength: 2 ** 26 }), (buffer) => buffer.resize(0)],
  ['disposed of, and its size asked for again', () => np.zeros(2 ** 22), (_, array) => array.dispose()],
  [
    'part of a WebAssembly memory that grows',
    () => (globalThis.memory = new WebAssembly.Memory({ initial: 512 })).buffer,
    () => {
      globalThis.memory.grow(512);
      delete globalThis.memory;
    },
  ],
])('an input that is %s still gives its sum', (_, make, meddle) => {
  expect(inNewProcess(`() => (${sumsDespite})(${make}, ${meddle})`, TWO_THREADS)).toEqual(
    Array(4).fill(40 * 2 ** 22),
  );
});

test('an out that loses its memory meanwhile is an error', () => {
  const messages = inNewProcess(async () => {
    const later = require('ndfold/promises');
    const [moved, shrunk] = [new ArrayBuffer(2 ** 25), new ArrayBuffer(2 ** 25, { maxByteLength: 2 ** 25 })];
    const calls = [moved, shrunk].map((buffer) =>
      later.cumsum(np.broadcastTo(1, 2 ** 22), { out: new Float64Array(buffer) }),
    );
    structuredClone(moved, { transfer: [moved] });
    shrunk.resize(8);
    console.log(JSON.stringify((await Promise.allSettled(calls)).map(({ reason }) => reason.message)));
  });
  expect(messages).toEqual(Array(2).fill(expect.stringMatching(/^cumsum: out: .* detached or shrunk/)));
});

test('a worker can be ended with calls running and waiting', () => {
  const ended = inNewProcess(async () => {
    const { once } = require('node:events');
    const { Worker } = require('node:worker_threads');
    const program = async () => {
      const [np, later] = [require('ndfold'), require('ndfold/promises')];
      await later.sum([1]);
      for (let i = 0; i < 6; i++) later.sum(np.broadcastTo(np.ones(1e6), [1e8, 1e6]));
      require('node:worker_threads').parentPort.postMessage('busy');
    };
    const codes = [];
    for (const delay of [0, 5, 60]) {
      const worker = new Worker(`(${program})()`, { eval: true });
      await once(worker, 'message');
      await require('node:timers/promises').setTimeout(delay);
      codes.push(await worker.terminate());
    }
    console.log(JSON.stringify([codes, await require('ndfold/promises').sum([1, 2])]));
  });
  expect(ended).toEqual([[1, 1, 1], 3]);
});

test.each([
  ['process.exit', 'process.exit(7)', 7],
  ['an uncaught error', "throw new Error('mine')", 1],
])('%s ends the process at once, with calls under way', (_, ending, status) => {
  const program = `
    const [np, later] = [require('ndfold'), require('ndfold/promises')];
    later.sum([1]).then(() => {
      for (let i = 0; i < 6; i++) later.sum(np.broadcastTo(np.ones(1e6), [1e8, 1e6]));
      setTimeout(() => { ${ending} }, 50);
    });`;
  expect(runNode(['-e', program])).toMatchObject({
    status,
    stderr: expect.not.stringContaining('Sanitizer'),
  });
});

test('a call keeps the process alive, and an idle thread does not', () => {
  const program =
    "import { sum } from 'ndfold/promises'; sum([1, 2]).then((total) => setImmediate(() => console.log(total, process.getActiveResourcesInfo().filter((name) => /Port|Timeout/.test(name)))));";
  expect(runNode(['--input-type=module', '-e', program])).toEqual({ status: 0, stdout: '3 []', stderr: '' });
});

test('on a host that cannot lend memory, inputs are copied', () => {
  const result = inNewProcess(async () => {
    require('./test/support/addon.js').addon.shareBuffer = () => undefined;
    const data = Float64Array.of(1, 2, 3, 4);
    await require('ndfold/promises').cumsum(data.subarray(0, 3), { out: data.subarray(1) });
    console.log(JSON.stringify([...data]));
  });
  expect(result).toEqual([1, 1, 3, 6]);
});
