const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');

test('each group gives its last row, along any axis', () => {
  const a = np.arange(10).reshape([5, 2]);
  const by = np.categorical(['x', 'y', 'x', 'y', 'x'], { categories: ['y', 'none', 'x'] });
  const rows = [
    [6, 7],
    [NaN, NaN],
    [8, 9],
  ];
  expect(np.last(a, { by }).tolist()).toEqual(rows);
  expect(np.last(a.T, { by, axis: 1 }).T.tolist()).toEqual(rows);
  expect(np.last(a.astype('datetime64[ms]'), { by }).get(1, 0)).toBe(null);
  expectError(() => np.last(a.astype('int8'), { by }), 'ValueError', /category 'none'/);
});

test('with no key', () => {
  expect([
    np.last([
      [1, 2],
      [3, 4],
    ]),
    np
      .last(
        [
          [1, 2],
          [3, 4],
        ],
        1,
      )
      .tolist(),
  ]).toEqual([4, [2, 4]]);
  expectError(() => np.last([]), 'ValueError', /at least one/);
});
