const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, filledShape, maybe, oneAxis } = require('../../numpy/draw.js');

comparedWithNumpy('nanmedian', (rng) => {
  const a = anyArray(rng, { shape: filledShape(rng), flavour: 'gappy' });
  return [[a], maybe(rng, { axis: [0.7, () => oneAxis(rng, a.ndim)], keepdims: [0.3, () => true] })];
});
