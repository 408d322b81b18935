const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');
const { DTYPES } = require('../../support/arrays.js');

comparedWithNumpy('zerosLike', (rng) => [
  [anyArray(rng)],
  maybe(rng, { dtype: [0.5, () => rng.pick(DTYPES)] }),
]);
