const fs = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const { scratchFolder } = require('../support/helpers.js');
const { open } = require('ndfold/chunked');
const { assertAllclose, assertArrayEqual, checkConformanceAsync } = require('ndfold/testing');
const { makeCase, serialise } = require('../numpy/cases.js');
const { collectNames } = require('../numpy/collect.js');

const PLAIN = ['sum', 'prod', 'min', 'max', 'mean', 'var', 'std']
  .flatMap((name) => [name, `nan${name}`])
  .concat('cumsum', 'insert', 'concatenate');
const NAMES = collectNames().filter((name) => PLAIN.includes(name));
const caseOf = (seed) => makeCase(NAMES[seed % NAMES.length], seed);
const folder = scratchFolder();
let files = 0;

function saved(array) {
  const path = join(folder, `${files++}.npy`);
  np.save(path, array);
  return path;
}

const lazy = (array, chunkBytes = 64) => open(saved(array), { chunkBytes });
const leftovers = () => fs.readdirSync(folder).filter((name) => name.startsWith('.'));

test('it passes the conformance kit for what it supports, and declines the rest', async () => {
  const report = await checkConformanceAsync({
    from: (array) => lazy(array, 24),
    to: (array) => array.compute(),
  });
  expect(report.agree).toEqual(expect.arrayContaining([...PLAIN, 'exp', 'add', 'clip', 'topK', 'quantile']));
  expect(report.missing).toEqual(expect.arrayContaining(['sort', 'matmul', 'ewmMean']));
  expect(report.differ.map(({ reason }) => reason)).toEqual(
    ['median', 'nanmedian'].map(
      (name) => `threw TypeError: ${name}: axis: a chunked ${name} runs along one axis, or over all`,
    ),
  );
});

test('seeded random calls give what they give in memory, errors included', async () => {
  const outcome = (run) =>
    Promise.resolve()
      .then(run)
      .catch((error) => error.name);
  let compared = 0;
  for (let seed = 0; seed < 1100; seed++) {
    const call = caseOf(seed);
    const { name, args } = call;
    const options = { ...call.options, out: undefined, where: undefined };
    const inputs = [args[0]].flat();
    if (inputs[0].size > 3000) continue;
    const chunkBytes = Math.max(16, Math.ceil((8 * inputs[0].size) / (1 + (seed % 7))));
    // A long first axis is split into shards too.
    const store = (a) =>
      a.shape[0] > 2
        ? open([a.slice(':1'), a.slice('1:1'), a.slice('1:')].map(saved), { chunkBytes })
        : lazy(a, chunkBytes);
    const opened = await Promise.all(inputs.map((a, i) => (i === 1 ? a : store(a))));
    const expected = await outcome(() => np[name](...args, options));
    const actual = await outcome(() =>
      np[name](name === 'concatenate' ? opened : opened[0], ...args.slice(1), options).compute(),
    );
    const message = serialise(call, false);
    expect([typeof actual, typeof actual === 'string' && actual, message]).toEqual([
      typeof expected,
      typeof expected === 'string' && expected,
      message,
    ]);
    if (typeof expected === 'string') continue;
    const dtype =
      expected.dtype ?? (typeof expected === 'number' ? (options.dtype ?? inputs[0].dtype) : 'whole');
    if (/min|max|insert|concat/.test(name) || !(dtype.startsWith('float') || /mean|var|std/.test(name))) {
      assertArrayEqual(actual, expected, { strict: true, message });
    } else {
      const epsilon = [dtype, inputs[0].dtype].includes('float32') ? 1e-5 : 1e-13;
      const size = np.sum(np.abs(inputs[0].astype('float64')), { where: np.isfinite(inputs[0]) });
      assertAllclose(actual, expected, {
        rtol: 10 * epsilon,
        atol: /sum|mean/.test(name) ? epsilon * size : 0,
        strict: true,
        message,
      });
    }
    compared++;
  }
  expect(compared).toBeGreaterThan(800);
});

test('lazy results combine, and save without compute', async () => {
  const data = np.arange(60n).reshape([20, 3]);
  const pipeline = (a) =>
    np.cumsum(np.concatenate([np.insert(a, 3, np.sum(a, 1), 1), np.insert(a, 0, 7, 1)]), 0);
  const result = pipeline(await lazy(data));
  expect([result.shape, result.dtype, String(result)]).toEqual([
    [40, 4],
    'int64',
    'ChunkedArray(shape=[40, 4], dtype=int64)',
  ]);
  await result.save(join(folder, 'result.npy'));
  assertArrayEqual(np.load(join(folder, 'result.npy')), pipeline(data), { strict: true });
  expect([await np.max(result).compute(), leftovers()]).toEqual([np.max(pipeline(data)), []]);
});

test('float results do not depend on the order in which tasks finish', async () => {
  np.random.seed(1);
  const big = await lazy(np.random.normal(1e9, 1, [500, 7]), 256);
  const { localExecutor } = big.constructor[Symbol.for('ndfold.internals')];
  const executor = { run: (tasks, options) => localExecutor.run([...tasks].reverse(), options) };
  for (const result of [np.sum(big), np.var(big, 0), np.cumsum(big)])
    assertArrayEqual(await result.compute({ executor }), await result.compute());
  assertAllclose(await np.var(big).compute(), np.var(await big.compute()), { rtol: 1e-6 });
});

test('statistics keep their digits on a large offset, whole and by key', async () => {
  const a = np.tile([-0.5, 0, 0, 0.5], 500).add(1.7e12);
  const [big, by] = [await lazy(a, 1024), np.arange(2000).floorDivide(4).mod(3)];
  for (const options of [{}, { by }]) {
    assertAllclose(await np.var(big, options).compute(), 0.125, { rtol: 1e-14 });
    assertAllclose(await np.kurtosis(big, options).compute(), -1, { rtol: 1e-13 });
  }
  for (const closed of ['left', 'both']) {
    const options = { window: { size: 3, closed }, by };
    assertArrayEqual(await np.countDistinct(big, options).compute(), np.countDistinct(a, options));
  }
});

test('a big-endian file is read', async () => {
  const path = saved(Int16Array.of(0x0100, 0x0200));
  fs.writeFileSync(path, fs.readFileSync(path, 'latin1').replace('<i2', '>i2'), 'latin1');
  expect(await np.sum(await open(path)).compute()).toBe(3n);
});

test('what is unsupported is a TypeError, never a silent load', async () => {
  const big = await lazy([1, 2]);
  const calls = [
    () => np.sort(big),
    () => np.add(big, 1, { out: np.zeros(2) }),
    () => np.add.reduce(big),
    () => np.asarray(big),
    () => np.sum(big, { where: true }),
    () => np.cumsum(big, { overflow: 'throw' }),
    () => np.insert([1], big, 0),
  ];
  for (const call of calls) expect(call).toThrow(expect.objectContaining({ name: 'TypeError' }));
});

test('progress counts every task, and an abort leaves the old file', async () => {
  const running = np.cumsum(await lazy(np.ones(400)));
  const seen = [];
  await running.compute({ onProgress: (progress) => seen.push(progress) });
  expect(seen).toEqual(seen.map((_, i) => ({ done: i + 1, total: seen.length })));

  const path = saved([7]);
  const controller = new AbortController();
  let tasks = 0;
  const onProgress = () => ++tasks === 70 && controller.abort(new Error('enough'));
  await expect(running.save(path, { signal: controller.signal, onProgress })).rejects.toThrow('enough');
  expect([np.load(path).item(), leftovers(), tasks < 75]).toEqual([7, [], true]);
});

test('a file can be saved over itself', async () => {
  const path = saved(np.ones(50));
  await np.cumsum(await open(path, { chunkBytes: 64 })).save(path);
  expect(np.load(path).get(-1)).toBe(50);
});

test('bad shards are named', async () => {
  const first = saved(np.ones([2, 3]));
  await expect(open([first, join(folder, 'absent.npy')])).rejects.toThrow(/ENOENT.*absent\.npy/);
  await expect(open([first, saved(np.ones([2, 4]))])).rejects.toThrow(
    /expected float64 rows of shape \[3\], as in the first shard, got float64 rows of shape \[4\]/,
  );
  await expect(open([first, saved(np.ones([2, 3], { dtype: 'int8' }))])).rejects.toThrow(/got int8 rows/);
  const big = await open(first);
  fs.truncateSync(first, 140);
  await expect(big.compute()).rejects.toThrow(/has changed since it was opened/);
  await expect(open(first)).rejects.toThrow(np.ValueError);
  await expect(open(first)).rejects.toThrow(/truncated: its data needs 48 bytes, and has 12/);
});
