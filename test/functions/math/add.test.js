const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { chainedCalls, foldingCalls } = require('../../numpy/makers-folding.js');
const { ufuncCall } = require('../../numpy/makers.js');

comparedWithNumpy('add', ufuncCall(2), { ...foldingCalls(), outer: chainedCalls().outer });

test('at updates in order, once for each time that a position is named', () => {
  const np = require('ndfold');
  const a = np.zeros([2, 3]);
  np.add.at(a.T, [np.array([0, 0, 2]), np.array([1, 1, -2])], [1, 2, 5]);
  np.maximum.at(
    a,
    [0, 0],
    [
      [1, 0, 0],
      [0, 2, 0],
    ],
  );
  np.negative.at(a, [false, true]);
  expect(a.tolist()).toEqual([
    [1, 2, 5],
    [-3, -0, -0],
  ]);
  expect(() => np.add.at(a, [0, 2], 1)).toThrow(/add.at: indices: .* got 2/);
  expect(() => np.add.at(new Int32Array(2), [0], 0.5)).toThrow(/cannot cast float64 to int32/);
  expect(a.get(0, 0)).toBe(1);
});
