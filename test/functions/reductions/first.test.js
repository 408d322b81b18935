const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');

test('each group gives its first row, along any axis', () => {
  const a = np.arange(10).reshape([5, 2]);
  const by = np.categorical(['x', 'y', 'x', 'y', 'x'], { categories: ['y', 'none', 'x'] });
  const rows = [
    [2, 3],
    [NaN, NaN],
    [0, 1],
  ];
  expect(np.first(a, { by }).tolist()).toEqual(rows);
  expect(np.first(a.T, { by, axis: 1 }).T.tolist()).toEqual(rows);
  expect(np.first(a.astype('datetime64[ms]'), { by }).get(1, 0)).toBe(null);
  expectError(() => np.first(a.astype('int8'), { by }), 'ValueError', /category 'none'/);
});

test('with no key', () => {
  expect([
    np.first([
      [1, 2],
      [3, 4],
    ]),
    np
      .first(
        [
          [1, 2],
          [3, 4],
        ],
        1,
      )
      .tolist(),
  ]).toEqual([1, [1, 3]]);
  expectError(() => np.first([]), 'ValueError', /at least one/);
});
