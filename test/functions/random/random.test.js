const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { tinyShape } = require('../../numpy/draw.js');

comparedWithNumpy('random.random', (rng) => [[tinyShape(rng, 1)], {}]);
