const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { filledShape, indexArray, tinyShape } = require('../../numpy/draw.js');

comparedWithNumpy('ravelMultiIndex', (rng) => {
  const [dims, shape] = [filledShape(rng), tinyShape(rng, 1)];
  const mode = rng.pick(['raise', 'wrap', 'clip']);
  return [
    [dims.map((length) => indexArray(rng, shape, mode === 'raise' ? 0 : -9, length - 1)), dims],
    { mode, order: rng.pick('CF') },
  ];
});
