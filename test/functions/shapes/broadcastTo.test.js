const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, narrower } = require('../../numpy/draw.js');
const { randomShape } = require('../../support/arrays.js');

comparedWithNumpy('broadcastTo', (rng) => {
  const shape = randomShape(rng);
  return [[anyArray(rng, { shape: narrower(rng, shape) }), shape], {}];
});
