const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray } = require('../../numpy/draw.js');

comparedWithNumpy('atleast2d', (rng) => [rng.list(rng.int(1, 2), () => anyArray(rng)), {}]);
