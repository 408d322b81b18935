const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray } = require('../../numpy/draw.js');

comparedWithNumpy('tile', (rng) => [[anyArray(rng), rng.list(rng.int(1, 3), () => rng.int(0, 3))], {}]);
