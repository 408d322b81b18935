const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { maybe } = require('../../numpy/draw.js');

comparedWithNumpy('logspace', (rng) => [
  [rng.int(1, 9) / 2, rng.int(1, 30), rng.int(0, 5)],
  maybe(rng, { endpoint: [0.3, () => false], base: [0.4, () => 2] }),
]);
