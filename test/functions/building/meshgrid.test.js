const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');

comparedWithNumpy('meshgrid', (rng) => [
  rng.list(rng.int(1, 3), () => anyArray(rng, { shape: [rng.int(0, 4)] })),
  maybe(rng, { indexing: [0.5, () => 'ij'], sparse: [0.3, () => true] }),
]);
