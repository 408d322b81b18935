const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe, oneAxis } = require('../../numpy/draw.js');
const { randomShape } = require('../../support/arrays.js');

comparedWithNumpy('lexsort', (rng) => {
  const shape = randomShape(rng, 1);
  return [
    [rng.list(rng.int(1, 3), () => anyArray(rng, { shape, flavour: 'small' }))],
    maybe(rng, { axis: [0.5, () => oneAxis(rng, shape.length)] }),
  ];
});
