const np = require('ndfold');
const { assertAllclose, assertArrayEqual } = require('ndfold/testing');
const { DTYPES, randomArray } = require('../support/arrays.js');
const { expectError } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');

describe('what other libraries get wrong', () => {
  test.each([1e16, Infinity, -Infinity, NaN])('%s leaves no trace once it is out of the window', (value) => {
    const a = np.concatenate([[value], np.ones(40)]);
    const tails = ['sum', 'mean', 'var', 'max', 'median'].map((name) =>
      np.unique(np[name](a, { window: 2 }).slice('2:')).tolist(),
    );
    expect(tails).toEqual([[2], [1], [0], [1], [1]]);
  });

  test('constant values have no variance, and large ones keep theirs', () => {
    const by = np.arange(3000).mod(3);
    for (const options of [{ by }, { window: 7 }, { by, window: 50 }])
      expect(np.unique(np.var(np.full(3000, 0.1), options)).tolist()).toEqual([0]);
    const large = np.arange(3000).mod(2).add(1e9);
    expect([
      np.unique(np.var(large, { window: 4 }).slice('3:')).tolist(),
      np.var(large, { by }).tolist(),
    ]).toEqual([[0.25], [0.25, 0.25, 0.25]]);
  });

  test('an entry does not depend on what came before its window', () => {
    np.random.seed(1);
    const [huge, tail] = [np.random.rand(100_001).multiply(1e15), np.random.rand(100)];
    for (const name of ['sum', 'mean', 'std'])
      assertAllclose(
        np[name](np.concatenate([huge, tail]), { window: 10 }).slice('-90:'),
        np[name](tail, { window: 10 }).slice('-90:'),
        { rtol: 1e-13 },
      );
  });

  test('float32 groups do not stall at 2^24', () => {
    const size = 2 ** 24 + 1000;
    const [ones, by] = [
      np.broadcastTo(np.ones(1, { dtype: 'float32' }), [size]),
      np.categorical(np.zeros(size, { dtype: 'int8' })),
    ];
    expect([np.sum(ones, { by }).tolist(), np.mean(ones, { by }).tolist()]).toEqual([[size], [1]]);
  });

  test.each([3, 100, 50_000])(
    'sums of %d groups are correctly rounded, with the same bits on any number of threads',
    (groups) => {
      np.random.seed(2);
      const [a, by] = [np.random.rand(600_001), np.categorical(np.random.randint(0, groups, 600_001))];
      const results = () =>
        [
          np.sum(a, { by }),
          np.mean(a, { by }),
          np.var(a, { by }),
          np.std(a, { window: 33 }),
          np.mean(a, { by, window: 5 }),
        ].map(({ data }) => Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString('latin1'));
      const { threads } = np.runtime();
      const several = results();
      np.setThreads(1);
      const one = results();
      np.setThreads(threads);
      expect(several.map((bits, i) => bits === one[i])).toEqual([true, true, true, true, true]);
      expect(np.sum(a, { by }).get(1)).toBe(np.sum(a.mask(by.codes.equal(1)), { precision: 'exact' }));
    },
  );

  test('64-bit values and keys stay exact, and missing keys are kept', () => {
    const big = 2n ** 60n;
    const by = np.categorical([big + 1n, big, big + 1n]);
    expect([
      by.categories.tolist(),
      np.sum([big, 5n, 1n], { by }).tolist(),
      np.max([big + 1n, big], { window: 2 }).tolist(),
    ]).toEqual([
      [big, big + 1n],
      [5n, big + 1n],
      [big + 1n, big + 1n],
    ]);
    for (const keys of [
      [NaN, 1, NaN],
      [null, 'a', undefined],
      [null, new Date(0), null],
    ])
      expect(np.sum([1, 2, 4], { by: keys }).tolist()).toEqual([2, 5]);
  });

  test('long windows, empty input and repeated times', () => {
    expect(np.sum([1, 2], { window: 1e15 }).tolist()).toEqual([1, 3]);
    expect([np.mean([], { window: 3 }).shape, np.median([], { by: [] }).shape]).toEqual([[0], [0]]);
    expect(
      np
        .sum([1, 2, 4, 8], {
          window: { span: '1m', over: np.array([0, 0, 59, 60], { dtype: 'datetime64[s]' }) },
        })
        .tolist(),
    ).toEqual([1, 3, 7, 12]);
    expectError(
      () => np.sum([1, 2, 3], { window: { span: 1, over: [0, 2, 1] } }),
      'ValueError',
      /goes down at position 2/,
    );
    expect(np.sum([1, 2, 3], { by: [0, 1, 0], window: { span: 5, over: [0, 2, 1] } }).tolist()).toEqual([
      1, 2, 4,
    ]);
  });
});

test('minCount marks just the windows that are short, however long the runs between them', () => {
  const rows = 700;
  const gappy = Array.from({ length: rows }, (_, row) => (row % 97 < 30 && row % 5 > 0 ? NaN : 1));
  for (const values of [gappy, gappy.map(() => 1)])
    for (const [size, center, minCount] of [
      [40, false, 18],
      [41, true, 41],
      [400, true, 200],
      [900, true, 470],
    ]) {
      const after = center ? Math.ceil(size / 2) - 1 : 0;
      const sums = values.map(
        (_, row) => values.slice(Math.max(0, row + after + 1 - size), row + after + 1).filter(Boolean).length,
      );
      const fold = values === gappy ? np.nansum : np.sum;
      expect(fold(values, { window: { size, center, minCount } }).tolist()).toEqual(
        sums.map((sum) => (sum < minCount ? NaN : sum)),
      );
    }
});

test('minCount and empty groups', () => {
  expect(np.nanmean([1, NaN, 3, 5], { window: { size: 2, minCount: 2 } }).tolist()).toEqual([
    NaN,
    NaN,
    NaN,
    4,
  ]);
  const by = np.categorical(['b'], { categories: ['a', 'b'] });
  expect(['sum', 'prod', 'min', 'mean', 'median'].map((name) => np[name]([7], { by }).get(0))).toEqual([
    0,
    1,
    NaN,
    NaN,
    NaN,
  ]);
  expectError(() => np.min([7n], { by }), 'ValueError', /category 'a'/);
});

test.each(['cumsum', 'nancumsum', 'cumprod', 'cumulativeSum', 'maximum.accumulate', 'minimum.accumulate'])(
  '%s by key has the bits of each group alone',
  (name) => {
    const func = name.split('.').reduce((holder, key) => holder[key], np);
    const rng = new Rng(3);
    for (const dtype of DTYPES) {
      const [a, by] = [
        randomArray(rng, dtype, [4, 30], 'gappy'),
        np.array(rng.list(30, () => rng.int(0, 2))),
      ];
      for (const key of [0, 1, 2])
        assertArrayEqual(
          np.compress(by.equal(key), func(a, { by, axis: 1 }), 1),
          func(np.compress(by.equal(key), a, 1), { axis: 1 }),
          { strict: true, message: dtype },
        );
    }
  },
);

test.each([
  [() => np.sum([1], { by: [0], keepdims: true }), 'TypeError', /keepdims/],
  [() => np.sum([[1]], { by: [0], axis: [0, 1] }), 'TypeError', /one axis/],
  [() => np.sum([1n], { window: { size: 2, minCount: 2 } }), 'TypeError', /float result/],
  [() => np.sum([1], { window: { size: 2, span: 1, over: [0] } }), 'TypeError', /neither size nor center/],
  [() => np.cumsum([1], { window: 2 }), 'TypeError', /window/],
  [() => np.sum([1, 2], { by: [0] }), 'ValueError', /2 values/],
  [() => np.sum([1], { window: 0 }), 'ValueError', /window/],
])('a call with no meaning is refused %#', (call, name, message) => expectError(call, name, message));
