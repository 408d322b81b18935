const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');
const { randomArray } = require('../../support/arrays.js');

comparedWithNumpy('interp', (rng) => {
  const shape = [rng.int(1, 9)];
  // With one point, NumPy gives a number for NaN.
  return [
    [
      anyArray(rng, { flavour: rng.pick(shape[0] > 1 ? ['small', 'special'] : ['small']) }),
      np.sort(randomArray(rng, 'float64', shape, 'small')),
      anyArray(rng, { shape, flavour: 'small' }),
    ],
    maybe(rng, { left: [0.3, () => -1], right: [0.3, () => 99], period: [0.2, () => 11] }),
  ];
});

test('NaN stays NaN, even with one point', () => {
  expect(np.interp([NaN, 0], [1], [5]).tolist()).toEqual([NaN, 5]);
});
