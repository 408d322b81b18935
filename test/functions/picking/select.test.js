const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe, narrower, tinyShape } = require('../../numpy/draw.js');
const { randomArray } = require('../../support/arrays.js');

comparedWithNumpy('select', (rng) => {
  const [shape, count] = [tinyShape(rng, 1), rng.int(1, 3)];
  return [
    [
      rng.list(count, () => randomArray(rng, 'bool', shape)),
      rng.list(count, () => anyArray(rng, { shape: narrower(rng, shape) })),
    ],
    maybe(rng, { default: [0.5, () => rng.pick([7, 2.5])] }),
  ];
});
