const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray } = require('../../numpy/draw.js');

comparedWithNumpy('random.permutation', (rng) => [
  [rng.chance(0.4) ? rng.int(0, 700) : anyArray(rng, { least: 1 })],
  {},
]);
