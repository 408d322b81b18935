const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');

comparedWithNumpy('convolve', (rng) => [
  rng.list(2, () => anyArray(rng, { shape: [rng.pick([1, 2, 3, 4, 9, 40, 700])], flavour: 'small' })),
  maybe(rng, { mode: [0.8, () => rng.pick(['full', 'same', 'valid'])] }),
]);
