const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, someAxes } = require('../../numpy/draw.js');

comparedWithNumpy('expandDims', (rng) => {
  const a = anyArray(rng);
  return [[a, someAxes(rng, a.ndim + 1)], {}];
});
