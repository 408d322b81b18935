const { lookup } = require('node:dns/promises');
const fs = require('node:fs');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { pathToFileURL } = require('node:url');
const np = require('ndfold');
const later = require('ndfold/promises');
const table = require('ndfold/table');
const { scratchFolder } = require('../support/helpers.js');
const { STORED_CALLS } = require('../support/stored-answers.js');
const { makeCase, serialise } = require('../numpy/cases.js');
const { collectNames } = require('../numpy/collect.js');

const NAMES = collectNames();
const caseOf = (seed) => makeCase(NAMES[seed % NAMES.length], seed);

const folder = scratchFolder();
const find = (api, name) => name.split('.').reduce((holder, key) => holder?.[key], api);

/** Everything that a caller can see of a result, down to its bits and its layout. */
function seen(value) {
  if (Array.isArray(value)) return value.map(seen);
  if (value instanceof np.Categorical) return seen([value.categories, value.codes]);
  if (!(value instanceof np.NDArray)) return value;
  const { dtype, shape, strides, writable } = value;
  return {
    dtype,
    shape,
    strides,
    writable,
    bytes: Buffer.from(value.toTypedArray().buffer).toString('base64'),
  };
}

async function outcomeOf(api, { name, args, options }) {
  try {
    const result = await find(api, name)(...args, options);
    return {
      result: seen(result),
      isOut: result === options.out,
      aroundOut: options.out && [...options.out.data],
    };
  } catch (error) {
    return { type: error.constructor.name, code: error.code, message: error.message };
  }
}

const series = np.where(np.arange(50_000).mod(7), np.sin(np.arange(50_000)), NaN);
const times = np.arange(50_000).multiply(977).astype('datetime64[s]');
const by = np.arange(50_000).mod(13);
const CALLS_NOT_IN_NUMPY = [
  ...['ffill', 'bfill', 'rank', 'first', 'last'].map((name) => [name, [series], { by }]),
  ...['ewmMean', 'ewmVar', 'ewmStd'].map((name) => [name, [series], { by, span: 9 }]),
  ['shift', [series, 2], { by: np.categorical(by) }],
  ['topK', [series, 5]],
  ['categorical', [by]],
  ['cut', [series, [-1, 0, 0.5]], { labels: [2, 1] }],
  ['floorTime', [times, '1D'], { timeZone: 'Europe/Paris' }],
  ['toLocalTime', [times, 'Europe/Paris']],
  ['fromLocalTime', [times, 'Europe/Paris'], { disambiguation: 'later' }],
  ['datePart', [times, 'month']],
];

/** It takes no memory, and would take hours. */
const endless = () => np.broadcastTo(np.arange(1000), [1e11, 1000]);

test('seeded calls give the bits, layouts and errors of the synchronous ones', async () => {
  const compared = new Set();
  for (let seed = 0; seed < 1500; seed++) {
    const { name } = caseOf(seed);
    if (!find(later, name)) continue;
    compared.add(name.split('.')[0]);
    const call = serialise(caseOf(seed), false);
    expect([call, await outcomeOf(later, caseOf(seed))]).toEqual([call, await outcomeOf(np, caseOf(seed))]);
  }
  const stored = STORED_CALLS.map(({ name, args, options }) => [name, args, options]);
  for (const [name, args, options = {}] of [...CALLS_NOT_IN_NUMPY, ...stored]) {
    compared.add(name);
    const call = { name, args, options };
    expect([name, await outcomeOf(later, call)]).toEqual([
      name,
      { ...(await outcomeOf(np, call)), isOut: false },
    ]);
  }
  expect(
    Object.keys(later).filter(
      (name) =>
        !compared.has(name) && !/^(load|save|sniff|table$)/.test(name) && (name in np || !(name in table)),
    ),
  ).toEqual([]);
});

describe('arguments', () => {
  test('bad ones reject, and never throw', async () => {
    const cyclic = [];
    cyclic.push(cyclic);
    const doubled = Array(60)
      .fill()
      .reduce((inner) => [1, inner, inner], []);
    const gone = new Float64Array(4);
    structuredClone(gone.buffer, { transfer: [gone.buffer] });
    const bad = [
      [],
      ['abc'],
      [cyclic],
      [doubled],
      [new Array(4e9)],
      [[1, [2]]],
      [() => 1],
      [Symbol()],
      [new Date()],
      [gone],
      [[1], { axes: 0 }],
      [[1], 3],
      [[1], { out: [0] }],
    ];
    for (const args of bad) {
      const call = { name: 'sum', args, options: {} };
      const { message, type } = await outcomeOf({ sum: () => np.sum(...args) }, call);
      await expect(later.sum(...args)).rejects.toMatchObject({ message, name: type });
    }
    await expect(later.nonzero([1], { singal: 1 })).rejects.toThrow("did you mean 'signal'?");
    await expect(later.sum([1], 3)).rejects.toBeInstanceOf(np.AxisError);
    await expect(later.sum([1], { signal: 1 })).rejects.toThrow(
      'sum: signal: expected an AbortSignal, got 1',
    );
  });

  test('lists are read when the call is made', async () => {
    const [short, long] = [[1, 2], Array(1000).fill(1)];
    const sums = [0, 1, 2, 3].flatMap(() => [later.sum(short), later.sum([long, long])]);
    short[0] = long[0] = 100;
    expect(await Promise.all(sums)).toEqual([3, 2000, 3, 2000, 3, 2000, 3, 2000]);
  });

  test('every kind of memory is read, and written as out', async () => {
    const buffers = [
      new ArrayBuffer(64),
      new SharedArrayBuffer(64),
      new ArrayBuffer(64, { maxByteLength: 128 }),
      new SharedArrayBuffer(64, { maxByteLength: 128 }),
      new WebAssembly.Memory({ initial: 1 }).buffer,
    ];
    for (const buffer of buffers) {
      const data = new Int32Array(buffer, 8, 6).fill(2);
      const out = np.asarray(data).slice('::2');
      expect(await later.cumsum(out, { out })).toBe(out);
      expect([...new Int32Array(buffer, 4, 8)]).toEqual([0, 2, 2, 4, 2, 6, 2, 0]);
    }
    expect(await later.sum(Buffer.from('abc'))).toBe(294n);
  });

  test('a result is an array like any other, and a view of an argument stays one', async () => {
    const a = np.arange(5000);
    const totals = await later.cumsum(a);
    expect(totals.data.buffer.byteLength).toBe(40_000);
    totals.dispose();
    expect(() => totals.get(0)).toThrow(/disposed/);
    expect((await later.diff(a, { n: 0 })).data).toBe(a.data);
  });

  test('objects, and arrays that convert themselves', async () => {
    expect(await later.sum(np.array([2n ** 70n, 1n], { dtype: 'object' }))).toBe(2n ** 70n + 1n);
    expect((await later.cumprod(BigInt64Array.of(2n ** 62n, 4n), { dtype: 'object' })).tolist()).toEqual([
      2n ** 62n,
      2n ** 64n,
    ]);
    const thing = {};
    expect((await later.array([thing], { dtype: 'object' })).get(0)).toBe(thing);
    expect(await later.sum({ [np.toNDArray]: () => Int8Array.of(100, 100) })).toBe(200n);
  });
});

describe('dispatch', () => {
  test('a hook gets the synchronous function and no signal, and its promise is awaited', async () => {
    class Remote {
      async [np.arrayFunction](func, types, args, kwargs) {
        return [func, types, args.length, kwargs];
      }
    }
    const { signal } = new AbortController();
    expect(await later.sum(new Remote(), { axis: 1, signal })).toEqual([np.sum, [Remote], 1, { axis: 1 }]);
  });

  test('a type that is converted is computed on a thread', async () => {
    class Boxed {}
    const undo = np.register(Boxed, {}, { coercible: true, toNDArray: endless });
    await expect(later.sum(new Boxed(), { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    undo();
  });
});

describe('signal', () => {
  test('one that is aborted already leaves out untouched', async () => {
    const [out, reason] = [np.zeros(2), new Error('enough')];
    await expect(later.cumsum([1, 2], { out, signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    expect(out.tolist()).toEqual([0, 0]);
  });

  // None of these could end within the test's time if it were not stopped.
  test.each([
    ['sum', () => [endless()], {}],
    ['sum', () => [endless()], { axis: 0, precision: 'exact' }],
    ['var', () => [endless()], {}],
    ['histogram', () => [endless()], { range: [0, 1000] }],
    ['median', () => [np.broadcastTo(np.arange(1e5), [1e7, 1e5])], { axis: 1 }],
    ['add.reduceat', () => [endless(), [0, 5]], {}],
    ['diff', () => [np.zeros(1e6)], { n: 1e6 }],
    ['save', () => [join(folder, 'never.npy'), endless()], {}],
    ['savetxt', () => [join(folder, 'never.csv'), endless()], {}],
    ['savezCompressed', () => [join(folder, 'never.npz'), [endless()]], {}],
  ])('stops %s under way', async (name, make, options) => {
    await later.sum([1]);
    const controller = new AbortController();
    const call = find(later, name)(...make(), { ...options, signal: controller.signal });
    expect(await Promise.race([call, sleep(40, 'running')])).toBe('running');
    controller.abort();
    await expect(call).rejects.toMatchObject({ name: 'AbortError' });
    expect([await later.sum([1, 2]), fs.readdirSync(folder)]).toEqual([3, []]);
  });

  test('many calls leave fs and dns free, and one signal ends them all', async () => {
    const controller = new AbortController();
    const calls = Promise.allSettled(
      Array.from({ length: 64 }, () => later.sum(endless(), { signal: controller.signal })),
    );
    await sleep(100);
    expect(await fs.promises.readFile(__filename, 'utf8')).toContain('fs and dns');
    expect(await lookup('localhost')).toHaveProperty('address');
    controller.abort();
    expect(new Set((await calls).map(({ reason }) => reason.name))).toEqual(new Set(['AbortError']));
  });
});

test('files, with the errors of the system', async () => {
  const a = np.arange(6).reshape([2, 3]);
  const [npy, npz, csv] = ['a.npy', 'a.npz', 'a.csv'].map((name) => join(folder, name));
  expect(await later.save(pathToFileURL(npy), a)).toBeUndefined();
  await later.savez(npz, new Map([['a', a]]));
  await later.savetxt(csv, a, { header: ['x', 'y', 'z'] });
  expect(seen(await later.load(npy))).toEqual(seen(a));
  expect(seen((await later.load(npz)).get('a'))).toEqual(seen(a));
  expect((await later.loadtxt(csv, { byName: true })).get('y').tolist()).toEqual([1, 4]);
  const bytes = await later.savezCompressed(null, { signal: a });
  expect(bytes).toEqual(np.savezCompressed(null, { signal: a }));
  expect([...(await later.load(bytes.buffer)).keys()]).toEqual(['signal']);
  await expect(later.load(join(folder, 'none'))).rejects.toMatchObject({ code: 'ENOENT', syscall: 'open' });
});
