const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray } = require('../../numpy/draw.js');

comparedWithNumpy('nonzero', (rng) => [[anyArray(rng, { flavour: 'small' })], {}]);
