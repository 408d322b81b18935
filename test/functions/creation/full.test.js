const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { DTYPES, randomShape } = require('../../support/arrays.js');

comparedWithNumpy('full', (rng) => [
  [randomShape(rng), rng.pick([0, 7, 2.5, true])],
  { dtype: rng.pick(DTYPES) },
]);
