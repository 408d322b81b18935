const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { alongAxis, editedPositions } = require('../../numpy/makers.js');

comparedWithNumpy('delete', (rng) => {
  const [arr, options, axis, shape] = alongAxis(rng);
  return [[arr, editedPositions(rng, shape[axis], shape[axis] - 1)], options];
});
