const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { filledShape } = require('../../numpy/draw.js');
const { alongAxis } = require('../../numpy/makers.js');
const { randomArray } = require('../../support/arrays.js');

comparedWithNumpy('compress', (rng) => {
  const [a, options, axis, shape] = alongAxis(rng, { shape: filledShape(rng) });
  return [[randomArray(rng, 'bool', [rng.int(0, shape[axis])]), a], options];
});
