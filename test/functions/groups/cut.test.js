const np = require('ndfold');
const { aggregate } = require('ndfold/table');
const { expectError } = require('../../support/helpers.js');
const { Rng } = require('../../support/rng.js');

test.each([true, false])('with right: %s, each value gets the bin that a search by hand finds', (right) => {
  const rng = new Rng(1);
  const edges = [-Infinity, -2, 0.5, 3, 10];
  const values = [NaN, Infinity, -Infinity, ...rng.list(5000, () => rng.int(-24, 24) / 2)];
  const labels = [...'dcba'];
  const binOf = (x) =>
    labels.find((_, i) => (right ? edges[i] < x && x <= edges[i + 1] : edges[i] <= x && x < edges[i + 1])) ??
    null;
  const key = np.cut(values, edges, { labels, right });
  expect([key.categories.tolist(), key.tolist()]).toEqual([[...labels, null], values.map(binOf)]);
});

test('the usual labels are intervals, in order, and empty bins stay', () => {
  expect(np.cut(Int32Array.of(50), [2, 10, 100]).categories.tolist()).toEqual(['(2, 10]', '(10, 100]']);
  expect(np.cut([], [0, 0.5], { right: false }).categories.tolist()).toEqual(['[0, 0.5)']);
  const days = np.array(['2024-01-31', null], { dtype: 'datetime64[D]' });
  expect(np.cut(days, ['2024-01', '2024-02'], { right: false }).tolist()).toEqual([
    '[2024-01, 2024-02)',
    null,
  ]);
  expect(np.cut(days.subtract('2024-01-30'), ['0h', '36h']).tolist()).toEqual(['(0h, 36h]', null]);
  expect(np.cut([1, 9], [0, 5], { labels: Int32Array.of(7) }).tolist()).toEqual([7, NaN]);
});

test('aggregate gives the bins in their order', () => {
  const { size } = aggregate(
    { x: [500, 5, -1, 50] },
    { derive: ({ x }) => ({ size: np.cut(x, [0, 9, 99, 999]) }), by: 'size', folds: {} },
  );
  expect(size.tolist()).toEqual(['(0, 9]', '(9, 99]', '(99, 999]', null]);
});

test.each([
  [[[1], [1]], 'ValueError', /two or more/],
  [[[1], [2, 2]], 'ValueError', /ascend/],
  [[[1], [0, NaN]], 'ValueError', /ascend/],
  [[[[1]], [0, 1]], 'ValueError', /one axis/],
  [[[new Date()], [0, 1]], 'TypeError', /compare with datetime64/],
  [[[1], [0, 1, 2], { labels: ['a', 'a'] }], 'ValueError', /2 distinct values/],
])('%j is refused', (args, name, message) => expectError(() => np.cut(...args), name, message));
