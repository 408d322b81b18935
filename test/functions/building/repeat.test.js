const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { indexArray } = require('../../numpy/draw.js');
const { alongAxis } = require('../../numpy/makers.js');

comparedWithNumpy('repeat', (rng) => {
  const [a, options, axis, shape] = alongAxis(rng, { least: 1 });
  return [[a, rng.chance(0.4) ? rng.int(0, 3) : indexArray(rng, [shape[axis]], 0, 3)], options];
});
