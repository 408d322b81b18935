const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');

comparedWithNumpy('nanToNum', (rng) => [
  [anyArray(rng, { flavour: 'special' })],
  maybe(rng, { nan: [0.4, () => 3], posinf: [0.4, () => 7.5], neginf: [0.4, () => -1] }),
]);
