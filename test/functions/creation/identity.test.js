const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { maybe } = require('../../numpy/draw.js');
const { DTYPES } = require('../../support/arrays.js');

comparedWithNumpy('identity', (rng) => [
  [rng.int(0, 5)],
  maybe(rng, { dtype: [0.5, () => rng.pick(DTYPES)] }),
]);
