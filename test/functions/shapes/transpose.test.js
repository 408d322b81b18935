const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');

comparedWithNumpy('transpose', (rng) => {
  const a = anyArray(rng);
  return [[a], maybe(rng, { axes: [0.7, () => rng.shuffled(a.shape.map((_, axis) => axis))] })];
});
