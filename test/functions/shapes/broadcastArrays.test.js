const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, narrower, tinyShape } = require('../../numpy/draw.js');

comparedWithNumpy('broadcastArrays', (rng) => {
  const shape = tinyShape(rng, 1);
  return [rng.list(rng.int(1, 3), () => anyArray(rng, { shape: narrower(rng, shape) })), {}];
});
