const np = require('ndfold');

test('optional arguments', () => {
  expect(np.searchsorted([30, 10, 20], [15, 30], { sorter: [1, 2, 0] }).tolist()).toEqual([1n, 2n]);
  expect(np.setdiff1d([3, 1, 2], [1], { assumeUnique: true }).tolist()).toEqual([3, 2]);
  expect([np.var([1, 3], { correction: 1 }), np.var([1, 3], { mean: 0 })]).toEqual([2, 5]);
  expect(np.diff(Int8Array.of(1, 4), { prepend: 0 })).toEqual(np.array([1, 3], { dtype: 'int8' }));
  expect([...np.take([5, 6], [1, 1], { out: new Float64Array(2) })]).toEqual([6, 6]);
});
