const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { indexArray } = require('../../numpy/draw.js');
const { alongAxis } = require('../../numpy/makers.js');

comparedWithNumpy('take', (rng) => {
  const [a, options, axis, shape] = alongAxis(rng);
  const mode = rng.pick(['raise', 'raise', 'wrap', 'clip']);
  const reach = mode === 'raise' ? shape[axis] : 3 * shape[axis];
  const indices = indexArray(
    rng,
    rng.pick([[], [0], [3], [2, 3], [Math.min(shape[axis], 5000)]]),
    -reach,
    reach - 1,
  );
  return [[a, indices], { ...options, mode }];
});
