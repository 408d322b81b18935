const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');
const { randomArray } = require('../../support/arrays.js');

comparedWithNumpy('digitize', (rng) => [
  [
    anyArray(rng, { least: 1, flavour: 'small' }),
    np.sort(randomArray(rng, 'float64', [rng.int(0, 6)], 'small'), { descending: rng.chance(0.3) }),
  ],
  maybe(rng, { right: [0.4, () => true] }),
]);
