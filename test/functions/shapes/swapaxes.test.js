const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, oneAxis } = require('../../numpy/draw.js');

comparedWithNumpy('swapaxes', (rng) => {
  const a = anyArray(rng);
  return [[a, oneAxis(rng, a.ndim), oneAxis(rng, a.ndim)], {}];
});
