const np = require('ndfold');
const { assertArrayEqual } = require('ndfold/testing');
const { expectError } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');
const { checkStoredAnswers } = require('../support/stored-answers.js');

test.each(['first', 'last', 'diff', 'nansum', 'nanmax', 'nanmedian', 'nanstd', 'nancumsum'])(
  '%s gives the answers of pandas',
  checkStoredAnswers,
);

test('windows order the two zeros as an axis does', () => {
  const zeros = np.tile([0, -0], 40);
  assertArrayEqual(np.max(zeros, { window: 2 }), np.zeros(80), { zeroSigns: true });
  assertArrayEqual(np.min(zeros, { window: 2 }).slice('1:'), np.full(79, -0), { zeroSigns: true });
  expect(() => assertArrayEqual([0], [-0], { zeroSigns: true })).toThrow('0 is not -0');
  assertArrayEqual([0], [-0]);
});

test('a window that starts with an outlier keeps its digits however long it grows', () => {
  const n = 400_000;
  const a = np.concatenate([[0], np.full(n - 1, 1.7e12 + 0.1)]);
  const exact = ((1.7e12 + 0.1) ** 2 * (n - 1)) / n ** 2;
  expect(Math.abs(np.var(a, { window: Infinity }).get(-1) / exact - 1)).toBeLessThan(1e-8);
});

test('a span that is no whole number of ticks takes the same rows as in a finer unit', () => {
  const over = np.array([0, 1, 2, 4], { dtype: 'datetime64[m]' });
  for (const closed of ['right', 'left', 'both', 'neither']) {
    const sums = (times) => np.sum([1, 2, 4, 8], { window: { span: '90s', over: times, closed } }).tolist();
    expect(sums(over)).toEqual(closed === 'right' || closed === 'both' ? [1, 3, 6, 8] : [0, 1, 2, 0]);
    expect(sums(over.astype('datetime64[s]'))).toEqual(sums(over));
  }
  expectError(
    () => np.max([1n], { window: { size: 2, closed: 'left' } }),
    'ValueError',
    /window at position 0/,
  );
  expectError(() => np.sum([1], { window: { size: 2, closed: 'open' } }), 'ValueError', /closed/);
});

test('a mask that leaves nothing to pick, and a mask with weights', () => {
  expectError(
    () => np.quantile([1n], 0.5, { where: false, method: 'lower' }),
    'ValueError',
    /where: it leaves no/,
  );
  const options = { method: 'inverted_cdf', weights: [1, 9, 1, 2], where: [true, false, false, true] };
  expect(np.quantile([1, 2, NaN, 4], [0.3, 0.5], options).tolist()).toEqual([1, 4]);
});

test('an empty category is named, with the way to drop it', () => {
  const by = np.categorical(['a', 'b', 'a']).mask([true, false, true]);
  expectError(() => np.argmax([1, 2], { by }), 'ValueError', /category 'b'.*np\.categorical\(key\) drops/);
  expect(np.argmax([1, 2], { by: np.categorical(by) }).tolist()).toEqual([1n]);
});

test('the median of times is their quantile at 0.5', () => {
  const middles = (ticks, dtype) => {
    const a = np.array(ticks, { dtype });
    const all = { window: 2 };
    return [
      np.mean(a, all),
      np.median(a, all),
      np.quantile(a, 0.5, all),
      np.percentile(a, 50, { by: [0, 0] }),
    ].map((result) => result.astype('int64').get(-1));
  };
  expect(middles([1, 2], 'timedelta64[D]')).toEqual([1n, 1n, 1n, 1n]);
  expect(middles([-4, -1], 'timedelta64[D]')).toEqual([-2n, -2n, -2n, -2n]);
  expect(middles([-4, -1], 'datetime64[D]')).toEqual([-3n, -3n, -3n, -3n]);
});

test('diff by key gives floats for integers, and subtracts large ones first', () => {
  const by = ['a', 'b', 'a', 'a'];
  expect(np.diff([2n ** 60n, 5n, 2n ** 60n + 3n, -(2n ** 63n)], { by }).tolist()).toEqual([
    NaN,
    NaN,
    3,
    -(2 ** 63) - 2 ** 60,
  ]);
  expect(np.diff(Uint8Array.of(9, 0, 4, 5), { by, n: 2 }).tolist()).toEqual([NaN, NaN, NaN, 6]);
  expect(np.diff(np.array([1, 2, 4, 8], { dtype: 'datetime64[D]' }), { by }).tolist()).toEqual([
    null,
    null,
    3n,
    4n,
  ]);
});

test.each([
  [50, 3, 2],
  [300_000, 7, 5],
  [300_000, 40_000, 2],
  [2000, 9, Infinity],
])('topK by key of %d rows in %d groups is a stable sort of each', (rows, groups, k) => {
  const rng = new Rng(rows);
  const values = rng.list(rows, () =>
    rng.chance(0.1) ? rng.pick([NaN, Infinity, -Infinity, -0]) : rng.int(-9, 9),
  );
  const by = rng.list(rows, () => rng.int(1, groups));
  for (const sign of [1, -1]) {
    const isGap = (row) => Number(Number.isNaN(values[row]));
    const order = [...values.keys()].sort(
      (i, j) => by[i] - by[j] || isGap(i) - isGap(j) || sign * (values[j] - values[i]) || i - j,
    );
    const wanted = order.filter((row, place) => by[order[place - k]] !== by[row]);
    const [best, indices] = np.topK(values, k, { by, mode: sign > 0 ? 'largest' : 'smallest' });
    assertArrayEqual(indices, wanted);
    assertArrayEqual(
      best,
      wanted.map((row) => values[row]),
      { zeroSigns: true },
    );
  }
});

describe('text', () => {
  const city = np.categorical([null, 'b', null, 'a', null], { categories: ['b', 'a'] });
  const by = np.categorical(['x', 'x', 'y', 'x', 'x'], { categories: ['x', 'y', 'z'] });

  test('first and last', () => {
    expect([np.first(city), np.first(city, { skipNan: true }), np.last(city, { skipNan: true })]).toEqual([
      null,
      'b',
      'a',
    ]);
    expect(np.last(city, { by, skipNan: true }).tolist()).toEqual(['a', null, null]);
    const whole = np.categorical(['p', 'q', 'r', 's', 't']);
    expect(np.first(whole, { by }).tolist()).toEqual(['p', 'r', null]);
    expect(np.first(whole, { by: by.tolist() }).categories.size).toBe(5);
  });

  test('shift and the fills keep the order of the categories', () => {
    expect(np.ffill(city, { by }).tolist()).toEqual([null, 'b', null, 'a', 'a']);
    expect(np.bfill(city).tolist()).toEqual(['b', 'b', 'a', 'a', null]);
    const moved = np.shift(np.categorical(['b', 'a'], { categories: ['b', 'a'] }), 1);
    expect([moved.tolist(), moved.categories.tolist()]).toEqual([
      [null, 'b'],
      ['b', 'a', null],
    ]);
    expect(np.shift(city, -1, { by, fillValue: 'end' }).tolist()).toEqual(['b', 'a', 'end', null, 'end']);
    expectError(() => np.shift(np.categorical(Int32Array.of(1)), 1), 'TypeError', /fillValue/);
  });

  test('where', () => {
    expect(np.where(city.equal(null), 'unknown', city).tolist()).toEqual([
      'unknown',
      'b',
      'unknown',
      'a',
      'unknown',
    ]);
    expect(np.where([true, false, true, false, false], by, city).tolist()).toEqual([
      'x',
      'b',
      'y',
      'a',
      null,
    ]);
    expect(np.where([true, false, true], 'high', 'low').tolist()).toEqual(['high', 'low', 'high']);
  });
});
