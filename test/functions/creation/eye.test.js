const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { maybe } = require('../../numpy/draw.js');
const { DTYPES } = require('../../support/arrays.js');

comparedWithNumpy('eye', (rng) => [
  rng.list(rng.int(1, 2), () => rng.int(0, 5)),
  maybe(rng, { k: [0.6, () => rng.int(-6, 6)], dtype: [0.5, () => rng.pick(DTYPES)] }),
]);
