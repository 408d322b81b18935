const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { filledShape, indexArray, maybe } = require('../../numpy/draw.js');
const { sizeOf } = require('../../support/arrays.js');

comparedWithNumpy('unravelIndex', (rng) => {
  const shape = filledShape(rng);
  return [
    [indexArray(rng, filledShape(rng), 0, sizeOf(shape) - 1), shape],
    maybe(rng, { order: [0.4, () => 'F'] }),
  ];
});
