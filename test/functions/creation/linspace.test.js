const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { maybe } = require('../../numpy/draw.js');

comparedWithNumpy('linspace', (rng) => [
  [rng.int(-40, 40) / 3, rng.int(-400, 400) / 7],
  maybe(rng, {
    num: [0.8, () => rng.int(-1, 40)],
    endpoint: [0.3, () => false],
    dtype: [0.3, () => rng.pick(['float32', 'int32', 'int64'])],
  }),
]);
