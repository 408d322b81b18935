const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');

test('positions count in C order, and values repeat', () => {
  const a = np.zeros([3, 2]).T;
  np.put(a, [1, 3, 8, 1], [7, 8, 9], { mode: 'wrap' });
  expect(a.tolist()).toEqual([
    [0, 7, 9],
    [8, 0, 0],
  ]);
  expectError(() => np.put(a, [0, 6], 1), 'IndexError', /got 6/);
  expect(a.get(0, 0)).toBe(0);
});

test('values and positions that overlap the array are read first', () => {
  const a = np.array([1n, 2n, 0n]);
  np.put(a, a, a.slice('::-1'));
  expect(a.tolist()).toEqual([1n, 0n, 2n]);
});

test('assignAt takes a mask, rows, or positions for each axis', () => {
  const a = np.arange(6).reshape([2, 3]);
  expect(a.assignAt(a.greater(3), -1).tolist()).toEqual([
    [0, 1, 2],
    [3, -1, -1],
  ]);
  expect(a.assignAt(a.less(0), [8, 9]).assignAt([0], [5, 6, 7]).tolist()).toEqual([
    [5, 6, 7],
    [3, 8, 9],
  ]);
  expect(
    a
      .assignAt(np.nonzero(a.equal(6)), 0)
      .assignAt([false, true], 1)
      .tolist(),
  ).toEqual([
    [5, 0, 7],
    [1, 1, 1],
  ]);
  expectError(() => a.assignAt(a.equal(1), [1, 2]), 'ValueError', /values/);
});
