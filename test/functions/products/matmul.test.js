const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { productCall } = require('../../numpy/makers.js');
const { onEveryRuntime } = require('../../support/addon.js');
const { randomArray } = require('../../support/arrays.js');
const { Rng } = require('../../support/rng.js');

comparedWithNumpy('matmul', productCall(-2, true));

test('every route gives the same bits on every instruction set, and the right values', () => {
  const rng = new Rng(1);
  for (const [rows, depth, cols] of [
    [1, 70_001, 1],
    [300, 70, 1],
    [1, 300, 2100],
    [7, 9000, 5],
    [67, 300, 131],
  ]) {
    for (const dtype of ['float64', 'float32', 'int32']) {
      const [a, b] = [
        randomArray(rng, dtype, [rows, depth], 'unit'),
        randomArray(rng, dtype, [depth, cols], 'unit'),
      ];
      const plain = np.sum(np.multiply(np.expandDims(a, 2), b, { dtype: 'float64' }), 1);
      const seen = new Set();
      onEveryRuntime(() => seen.add(Buffer.from(np.matmul(a, b)).toString('latin1')));
      expect([
        seen.size,
        np.allclose(np.matmul(a, b), plain, { rtol: dtype === 'float32' ? 1e-6 : 1e-14, atol: 0 }),
      ]).toEqual([1, true]);
    }
  }
});
