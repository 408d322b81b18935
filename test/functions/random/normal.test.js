const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { maybe } = require('../../numpy/draw.js');

comparedWithNumpy('random.normal', (rng) => [
  [],
  maybe(rng, {
    loc: [0.5, () => 50.5],
    scale: [0.5, () => rng.pick([10, 0.25, -1])],
    size: [0.8, () => [rng.int(0, 9)]],
  }),
]);
