const { comparedWithNumpy } = require('../../numpy/comparison.js');

comparedWithNumpy('random.uniform', (rng) => [
  [rng.int(-5, 0), rng.pick([3, [1, 2.5]]), [rng.int(0, 4), 2]],
  {},
]);
