const { comparedWithNumpy } = require('../../numpy/comparison.js');

comparedWithNumpy('random.rand', (rng) => [rng.list(rng.int(0, 2), () => rng.int(0, 40)), {}]);
