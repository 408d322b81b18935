// What a server needs of `aggregate`: bounded memory, a free event loop, and a clean stop.

const { closeSync, existsSync, openSync, readdirSync, writeSync } = require('node:fs');
const { join } = require('node:path');
const { PassThrough, Readable } = require('node:stream');
const { setTimeout: sleep } = require('node:timers/promises');
const later = require('ndfold/promises');
const { inNewProcess, scratchFolder } = require('../support/helpers.js');
const { valuesOf } = require('./support.js');

const path = join(scratchFolder(), 'large.csv');
const block = Buffer.from(
  Array.from({ length: 40_000 }, (_, i) => `key ${i % 400},${i % 10}.5,note number ${i}\n`).join(''),
);
const BLOCKS = 300;
const job = { by: 'k', folds: { n: ['count'], total: ['sum', 'x'] } };

beforeAll(() => {
  const file = openSync(path, 'w');
  writeSync(file, 'k,x,note\n');
  for (let i = 0; i < BLOCKS; i++) writeSync(file, block);
  closeSync(file);
});

test.each(['sync', 'derive', 'promise'])('340 MB by 400 keys stay within 150 MB: %s', (form) => {
  const [rows, peak] = inNewProcess(
    async () => {
      const { aggregate } = require(process.env.FORM === 'promise' ? 'ndfold/promises' : 'ndfold/table');
      const derive = process.env.FORM === 'derive' ? (t) => ({ ...t, x: t.x.multiply(2) }) : undefined;
      const folds = {
        n: ['count'],
        v: ['var', 'x'],
        p: ['approxQuantile', 'x', { q: 0.9 }],
        last: ['last', 'k'],
      };
      // The system's own peak would start from that of the test's process.
      let most = 0;
      const onProgress = () => (most = Math.max(most, process.memoryUsage.rss()));
      const { n } = await aggregate(process.env.DATA, { derive, by: 'k', folds, onProgress });
      console.log(JSON.stringify([Number(n.sum()), most / 1e6]));
    },
    { DATA: path, FORM: form, NDFOLD_THREADS: '2' },
  );
  expect([rows, peak < 150 || peak]).toEqual([40_000 * BLOCKS, true]);
});

const openFiles = () => (existsSync('/proc/self/fd') ? readdirSync('/proc/self/fd').length : 0);

test('an abort, or a throw of its own code, stops it at once and closes the file', async () => {
  await later.aggregate(path, { ...job, maxRows: 10 });
  const before = openFiles();
  for (const how of ['signal', 'derive', 'onProgress']) {
    const [controller, reason, seen] = [new AbortController(), new Error(how), []];
    const stop = () => {
      if (how !== 'signal') throw reason;
      controller.abort(reason);
    };
    const onProgress = ({ bytes }) => seen.push(bytes) === 2 && how !== 'derive' && stop();
    const derive = how === 'derive' ? (t) => (seen.length < 2 ? t : stop()) : undefined;
    await expect(
      later.aggregate(path, { ...job, derive, onProgress, signal: controller.signal }),
    ).rejects.toBe(reason);
    expect([seen.length, openFiles()]).toEqual([2, before]);
  }
  await expect(later.aggregate(path, { ...job, signal: AbortSignal.abort() })).rejects.toMatchObject({
    name: 'AbortError',
  });
});

test('a stream that has stalled is destroyed on an abort, and holds up no other call meanwhile', async () => {
  const controller = new AbortController();
  const streams = Array.from({ length: 9 }, () => new PassThrough());
  const calls = streams.map((stream) => {
    stream.write('k,x\na,1\n');
    return later.aggregate(stream, { ...job, signal: controller.signal }).catch(({ name }) => name);
  });
  await sleep(100);
  expect(await later.sum([1, 2])).toBe(3);
  streams[0].end('a,2\n');
  expect(valuesOf(await calls[0])).toEqual({ k: ['a'], n: [2n], total: [3n] });
  controller.abort();
  expect(await Promise.all(calls.slice(1))).toEqual(Array(8).fill('AbortError'));
  expect(streams.map(({ destroyed }) => destroyed)).toEqual(Array(9).fill(true));
});

test('a stream is read no further ahead than a few megabytes', async () => {
  let [sent, furthest] = [0, 0];
  const source = Readable.from(
    (function* () {
      yield 'k,x,note\n';
      for (; sent < 40 * block.length; sent += block.length) yield block;
    })(),
    { objectMode: false },
  );
  const onProgress = ({ bytes }) => (furthest = Math.max(furthest, sent - bytes));
  const { n } = await later.aggregate(source, { ...job, onProgress });
  expect([n.sum(), furthest < 8 * 2 ** 20 || furthest]).toEqual([40n * 40_000n, true]);
});

test("a source's error is the call's, and a bad row destroys the source", async () => {
  const failure = new Error('the network');
  const failing = (async function* () {
    yield Buffer.from('k,x\na,1\n');
    throw failure;
  })();
  await expect(later.aggregate(failing, job)).rejects.toBe(failure);
  const endless = Readable.from(
    (function* () {
      for (yield 'k,x,note\na,1\n'; ;) yield block;
    })(),
  );
  await expect(later.aggregate(endless, { ...job, guess: false })).rejects.toThrow(/line 2/);
  expect(endless.destroyed).toBe(true);
});

test('a source of records may use its arrays again, and may call ndfold itself', async () => {
  const x = new Float64Array(5000);
  const records = (async function* () {
    for (let i = 1; i <= 4; i++) yield { k: new Int8Array(5000), x: x.fill(await later.sum([i])) };
  })();
  expect(valuesOf(await later.aggregate(records, job))).toEqual({ k: [0], n: [20_000n], total: [50_000] });
});
