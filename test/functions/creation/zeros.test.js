const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { maybe } = require('../../numpy/draw.js');
const { DTYPES, randomShape } = require('../../support/arrays.js');

comparedWithNumpy('zeros', (rng) => [
  [randomShape(rng)],
  maybe(rng, { dtype: [0.7, () => rng.pick(DTYPES)] }),
]);
