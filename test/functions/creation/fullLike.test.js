const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray } = require('../../numpy/draw.js');

comparedWithNumpy('fullLike', (rng) => [[anyArray(rng), rng.pick([0, 7, 2.5, true])], {}]);
