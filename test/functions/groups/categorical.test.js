const np = require('ndfold');
const later = require('ndfold/promises');
const { onEveryRuntime } = require('../../support/addon.js');
const { expectError } = require('../../support/helpers.js');
const { Rng } = require('../../support/rng.js');

test.each([
  ['a small range', (rng) => BigInt(rng.int(-50, 50) * 3)],
  ['a few huge values', (rng) => 2n ** 62n + BigInt(rng.int(0, 99)) * 2n ** 40n + BigInt(rng.int(0, 1))],
  ['all distinct', (rng) => rng.real()],
  ['floats with gaps', (rng) => rng.pick([-0, 0, NaN, 1.5, -Infinity])],
])('keys of %s get the codes of unique', (_, make) => {
  const rng = new Rng(1);
  const values = np.array(rng.list(600_000, () => make(rng)));
  const [distinct, inverse, counts] = np.unique(values, { returnInverse: true, returnCounts: true });
  onEveryRuntime(() => {
    const key = np.categorical(values);
    expect([
      np.arrayEqual(key.categories, distinct, { equalNan: true }),
      np.arrayEqual(key.codes, inverse),
      np.arrayEqual(key.counts, counts),
    ]).toEqual([true, true, true]);
  });
});

test('text is ordered by code point, and missing keys come last', () => {
  const long = 'x'.repeat(20_000);
  const key = np.categorical(['😀', null, '\uffff', '', `${long}b`, `${long}a`, undefined, `${long}b`]);
  expect(key.categories.tolist()).toEqual(['', `${long}a`, `${long}b`, '\uffff', '😀', null]);
  expect(key.counts.tolist()).toEqual([1n, 1n, 2n, 1n, 1n, 2n]);
  expect(np.categorical([new Date(5), null, new Date(1)]).categories.tolist()).toEqual([
    new Date(1),
    new Date(5),
    null,
  ]);
});

test('a record is ordered by its first column, then its second', () => {
  const key = np.categorical({ shop: ['b', 'a', 'b', 'a'], year: [2, 9, 1, 9] });
  expect([key.categories.shop.tolist(), key.categories.year.tolist(), key.codes.tolist()]).toEqual([
    ['a', 'b', 'b'],
    [9, 1, 2],
    [2, 0, 1, 0],
  ]);
  expect(key.get(0)).toEqual({ shop: 'b', year: 2 });
  expect(np.equal(key, { shop: 'a', year: 9 }).tolist()).toEqual([false, true, false, true]);
});

test('given categories fix the set and its order', () => {
  const key = np.categorical(['low', null, 'high'], { categories: ['low', 'mid', 'high'] });
  expect([key.categories.tolist(), key.codes.tolist()]).toEqual([
    ['low', 'mid', 'high', null],
    [0, 3, 2],
  ]);
  expect(np.categorical(key).categories.tolist()).toEqual(['low', 'high', null]);
  expect(np.insert(key, 0, 'mid').codes.tolist()).toEqual([1, 0, 3, 2]);
  expectError(() => np.categorical(['x'], { categories: ['a'] }), 'ValueError', /got 'x'/);
  expectError(() => np.categorical([1], { categories: [1, 1] }), 'ValueError', /repeat/);
});

test('functions take one through dispatch', () => {
  const key = np.categorical(['b', 'a', 'c', 'a']);
  expect(np.notEqual('a', key).tolist()).toEqual([true, false, true, false]);
  expect(np.equal(key, 'z').tolist()).toEqual([false, false, false, false]);
  expect(np.isin(key, ['c', 'b', 'z']).tolist()).toEqual([true, false, true, false]);
  expect(np.concatenate([np.delete(key, 0), np.categorical(['0'])]).tolist()).toEqual(['a', 'c', 'a', '0']);
  expect([np.take(key, 2), np.argsort(key).tolist(), np.unique(key.slice('1:')).tolist()]).toEqual([
    'c',
    [1n, 3n, 0n, 2n],
    ['a', 'c'],
  ]);
  expect([String(key), JSON.stringify(key)]).toEqual([
    "categorical(['b', 'a', 'c', 'a'], size=4, categories=3)",
    '["b","a","c","a"]',
  ]);
  expectError(() => np.sum(key), 'TypeError', /Categorical/);
});

test('it crosses threads', async () => {
  const key = await later.categorical({ shop: ['b', 'a', 'b'], day: [1, 1, 1] });
  expect((await later.sum([1, 2, 4], { by: key })).tolist()).toEqual([2, 5]);
  expect(np.deserialize(structuredClone(np.serialize(key))).tolist()).toEqual(key.tolist());
});

test('codes that have been overwritten are refused', () => {
  const key = np.categorical([1, 2]);
  key.codes.data[0] = -7;
  for (const func of [np.sum, np.cumsum, np.median, np.rank])
    expectError(() => func([1, 2], { by: key }), 'TypeError', /a code/);
});

test('a complete key has every combination, in order', () => {
  const size = np.categorical(['L', 'S', 'L'], { categories: ['S', 'M', 'L'] });
  const key = np.categorical({ year: Int32Array.of(2024, 2020, 2024), size }, { complete: true });
  expect([
    key.categories.year.tolist(),
    key.categories.size.tolist().join(''),
    np.sum([1, 2, 4], { by: key }).tolist(),
  ]).toEqual([[2020, 2020, 2020, 2024, 2024, 2024], 'SMLSML', [2, 0, 0, 0, 0, 5]]);
  const sparse = np.categorical({ a: ['x', null], b: [2, 1] });
  expect(np.categorical(sparse, { complete: true }).counts.tolist()).toEqual([0n, 1n, 1n, 0n]);
  expect(
    np.categorical({ size: size.slice(':0'), b: [] }, { complete: true }).categories.size.tolist(),
  ).toEqual([]);
  const long = np.arange(70_000);
  expect(np.categorical({ a: long.mod(2), b: long.mod(4) }, { complete: true }).counts.toJSON()).toEqual(
    [1, 0, 1, 0, 0, 1, 0, 1].map((n) => 17_500 * n),
  );
  expectError(() => np.categorical({ a: long, b: long }, { complete: true }), 'ValueError', /70000 × 70000/);
  expectError(
    () => np.categorical({ a: [1], b: [] }, { complete: true }),
    'ValueError',
    /values.b: expected 1 rows/,
  );
});

test('map changes each category once, and joins those that become equal', () => {
  const change = jest.fn((path) => path?.replace(/\d+/, ':id'));
  const routes = np.categorical(['/u/7', '/a', null, '/u/9', '/u/7']).map(change);
  expect([change.mock.calls, routes.categories.tolist(), routes.codes.tolist()]).toEqual([
    [['/a'], ['/u/7'], ['/u/9'], [null]],
    ['/a', '/u/:id', null],
    [1, 0, 2, 1, 1],
  ]);
  const sizes = np.categorical(['L', 'S'], { categories: ['S', 'M', 'L'] });
  expect(sizes.map((size) => (size === 'L' ? 'big' : 'small')).categories.tolist()).toEqual(['small', 'big']);
  expect(
    np
      .categorical({ a: [1, 2], b: [2, 1] })
      .map(({ a, b }) => a + b)
      .categories.tolist(),
  ).toEqual([3]);
  expectError(() => sizes.map('x'), 'TypeError', /^map: change: expected a function/);
});
