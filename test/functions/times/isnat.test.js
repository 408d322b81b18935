const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { timeArray } = require('../../numpy/draw.js');

comparedWithNumpy('isnat', (rng) => [[timeArray(rng)], {}]);
