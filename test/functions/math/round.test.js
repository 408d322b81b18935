const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');
const { FLOATS } = require('../../support/arrays.js');

comparedWithNumpy('round', (rng) => {
  const a = anyArray(rng, { dtype: rng.pick([...FLOATS, ...FLOATS, 'int16', 'uint32']) });
  return [
    [a],
    maybe(rng, { decimals: [0.8, () => rng.int(a.dtype === 'int16' || a.dtype === 'uint32' ? 0 : -2, 3)] }),
  ];
});

test('integers round exactly, with halves to even', () => {
  expect(np.round([15n, 25n, -15n, 2n ** 62n + 2n], -1).tolist()).toEqual([
    20n,
    20n,
    -20n,
    4611686018427387910n,
  ]);
  expect(np.round([1e308, NaN], 5).tolist()).toEqual([1e308, NaN]);
});
