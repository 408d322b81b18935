const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, tinyShape } = require('../../numpy/draw.js');

comparedWithNumpy('outer', (rng) => [rng.list(2, () => anyArray(rng, { shape: tinyShape(rng, 1) })), {}]);
