const { join } = require('node:path');
const np = require('ndfold');
const { open } = require('ndfold/chunked');
const { assertAllclose, assertArrayEqual } = require('ndfold/testing');
const { randomArray } = require('../support/arrays.js');
const { expectError, scratchFolder } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');

const folder = scratchFolder();
let files = 0;

function lazy(array, chunkBytes = 160) {
  np.save(join(folder, `${++files}.npy`), array);
  return open(join(folder, `${files}.npy`), { chunkBytes });
}

/** `call` gets the arrays in memory, and then chunked. */
async function check(arrays, call, message = String(call)) {
  const wanted = [call(...arrays)].flat();
  const found = [call(...(await Promise.all(arrays.map((array) => lazy(array)))))].flat();
  for (const [i, result] of found.entries()) {
    const computed = await result.compute();
    expect([message, typeof computed]).toEqual([message, typeof wanted[i]]);
    const dtype = result.dtype;
    if (dtype.startsWith('float'))
      assertAllclose(computed, wanted[i], {
        rtol: { float16: 1e-3, float32: 1e-5, float64: 1e-12 }[dtype],
        atol: 1e-12,
        strict: true,
        message,
      });
    else assertArrayEqual(computed, wanted[i], { strict: true, message });
  }
}

const rng = new Rng(1);
const ROWS = 70;
const gappy = np.where(
  randomArray(rng, 'float64', [ROWS], 'small').greater(9),
  NaN,
  randomArray(rng, 'float64', [ROWS], 'small').subtract(3),
);
const table = randomArray(rng, 'int16', [ROWS, 3], 'wide');
const keys = np.array(
  rng.list(ROWS, (row) => (row === 3 || row === 66 ? 9 : rng.int(0, 2))),
  { dtype: 'int32' },
);
const times = np
  .cumsum(randomArray(rng, 'uint8', [ROWS], 'small'))
  .astype('int64')
  .astype('datetime64[h]');

test.each([
  (a) => np.sum(np.exp(np.nanToNum(a))),
  (a, b) => np.where(np.greater(b, 0), np.add(b, [1, 2, 3]), -0),
  (a) => np.divide(np.subtract(a, np.nanmean(a)), np.nanstd(a)),
  (a) => np.round(np.clip(a, 0, null), 1),
  (a) => np.maximum(a, -Infinity),
  (a, b) => np.bitwiseAnd(b.astype('int64'), 2n ** 40n + 5n),
  (a) => np.nansum(a.astype('float16')),
  (a) => np.cumsum(np.nanToNum(a).astype('float16')),
  (a, b, t) => [
    np.max(t),
    np.datePart(t, 'day', { timeZone: 'Asia/Tokyo' }),
    np.greater(t, new Date(36e7)),
    np.sum(np.subtract(t, '1970-01-02')),
  ],
  (a, b) => [
    ...np.topK(a, 3),
    ...np.topK(a, 100, { mode: 'smallest' }),
    ...np.topK(b, 2),
    ...np.topK(b, 4, 0),
  ],
  (a, b, t) => [
    np.unique(a),
    np.median(t),
    np.nanmedian(a),
    np.median(a),
    np.percentile(b, [0, 33, 100]),
    np.quantile(b, 0.3, { axis: 1 }),
    np.quantile(b, [0.5, 0.9], { axis: 0, keepdims: true }),
  ],
])('%s', (call) => check([gappy, table, times], call));

test.each(['float64', 'float32', 'float16', 'int8', 'int64', 'uint64'])(
  'quantiles of %s are exact',
  async (dtype) => {
    const a = randomArray(rng, dtype === 'float16' ? 'float32' : dtype, [3000], 'special').astype(dtype);
    for (const method of ['linear', 'nearest', 'midpoint', 'higher'])
      assertArrayEqual(
        await np.nanquantile(await lazy(a, 8000), [0, 0.123, 0.5, 1], { method }).compute(),
        np.nanquantile(a, [0, 0.123, 0.5, 1], { method }),
        { strict: true, message: method },
      );
  },
);

test.each([
  'sum',
  'nansum',
  'prod',
  'min',
  'nanmax',
  'mean',
  'nanmean',
  'var',
  'nanstd',
  'median',
  'nanmedian',
  'cumsum',
])('%s by a key in memory or in a file', async (name) => {
  await check(
    [gappy, table, keys],
    (a, b, by) => [
      np[name](a, { by }),
      np[name](b, { by: keys }),
      np[name](b, { by: ['p', 'q', 'p'], axis: 1 }),
    ],
    name,
  );
  await check(
    [gappy],
    (a) => np[name](a, { by: np.categorical(keys, { categories: [9, 5, 0, 1, 2] }) }),
    name,
  );
});

test.each([3, { size: 30, center: true }, { size: 6, minCount: 5 }, { span: '20h' }])(
  'a window of %j',
  async (given) => {
    for (const name of ['nanmean', 'max', 'nanmedian']) {
      const windowOver = (over) => (given.span ? { ...given, over } : given);
      await check(
        [gappy, keys, times],
        (a, by, t) => [
          np[name](a, { window: windowOver(t) }),
          np[name](a, { by, window: windowOver(times) }),
        ],
        name,
      );
    }
  },
);

test('empty arrays', () =>
  check([np.zeros(0)], (a) => [
    np.median(a),
    np.sum(a, { window: 2 }),
    np.sum(a, { by: [] }),
    np.exp(a),
    ...np.topK(a, 2),
  ]));

test('what is not supported is refused by name', async () => {
  const [a, by] = await Promise.all([lazy(gappy), lazy(keys)]);
  expectError(() => np.ewmMean(a, { span: 2 }), 'TypeError', /^ewmMean: .*ChunkedArray/);
  expectError(() => np.ptp(a, { by }), 'TypeError', /^ptp: by: .*not supported/);
  expectError(() => np.quantile(a, 0.5, { method: 'hazen' }), 'TypeError', /^quantile: method/);
  expectError(() => np.sum(a, { by: [1, 2] }), 'ValueError', /70 values/);
  expectError(() => np.sum(np.sum(a, { by })), 'TypeError', /compute or save it first/);
  expect(() => np.sum(gappy, { by })).toThrow(/by/);
  const long = np.add(await lazy(np.zeros([1e4, 1]), 2 ** 20), np.zeros(1e4));
  expectError(() => np.mean(long, { window: 5000 }), 'TypeError', /MiB in one task/);
  await expect(np.sum(a, { window: { span: 1, over: np.arange(ROWS).mod(40) } }).compute()).rejects.toThrow(
    /must ascend/,
  );
});
