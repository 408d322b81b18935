const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, tinyShape } = require('../../numpy/draw.js');

comparedWithNumpy('tril', (rng) => [[anyArray(rng, { shape: tinyShape(rng, 1) })], { k: rng.int(-3, 3) }]);
