const np = require('ndfold');

test('the results take the place of the axis', () => {
  const a = np.arange(24).reshape([2, 3, 4]);
  expect(np.applyAlongAxis(np.cumsum, 1, a).tolist()).toEqual(np.cumsum(a, 1).tolist());
  expect(np.applyAlongAxis(np.diag, 0, a).shape).toEqual([2, 2, 3, 4]);
  expect(np.applyAlongAxis((lane) => lane.sum(), -1, a).tolist()).toEqual(a.sum(-1).tolist());
});
