const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray } = require('../../numpy/draw.js');
const { alongAxis } = require('../../numpy/makers.js');

comparedWithNumpy('append', (rng) => {
  const [arr, options, axis, shape] = alongAxis(rng);
  return [[arr, anyArray(rng, { shape: shape.with(axis, rng.int(0, 3)) })], options];
});
