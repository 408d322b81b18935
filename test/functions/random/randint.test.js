const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { maybe } = require('../../numpy/draw.js');
const { INTEGERS } = require('../../support/arrays.js');

test('randint draws the same for one bound as for an array of it', () => {
  const drawn = [600, np.full(3000, 600)].map((high) => {
    np.random.seed(6);
    return [np.random.randint(0, high, 3000).tolist(), np.random.rand()];
  });
  expect(drawn[0]).toEqual(drawn[1]);
});

comparedWithNumpy('random.randint', (rng) => [
  [rng.pick([0, 0, 1, -5, -(2n ** 63n)])],
  maybe(rng, {
    high: [
      0.9,
      () => rng.pick([1, 2, 2, 10, 100, 256, 40_000, 2 ** 32, 2 ** 40, 2n ** 63n, 2n ** 64n, [2, 10, 100]]),
    ],
    size: [0.8, () => [rng.int(1, 300), 3]],
    dtype: [0.7, () => rng.pick(['bool', ...INTEGERS])],
  }),
]);
