const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe, tinyShape } = require('../../numpy/draw.js');

comparedWithNumpy('trace', (rng) => {
  const a = anyArray(rng, { shape: tinyShape(rng, 2), flavour: 'small' });
  return [
    [a],
    maybe(rng, { offset: [0.6, () => rng.int(-3, 3)], axis1: [0.3, () => -1], axis2: [0.2, () => -2] }),
  ];
});
