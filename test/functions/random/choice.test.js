const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');
const { randomArray } = require('../../support/arrays.js');

comparedWithNumpy('random.choice', (rng) => {
  const length = rng.int(1, 30);
  const weights = randomArray(rng, 'float64', [length], 'unit');
  return [
    [rng.pick([length, anyArray(rng, { shape: [length] })]), rng.int(0, 9)],
    maybe(rng, { replace: [0.5, () => false], p: [0.5, () => weights.divide(weights.sum())] }),
  ];
});
