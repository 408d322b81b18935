const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');
const { FLOATS } = require('../../support/arrays.js');

comparedWithNumpy('isclose', (rng) => {
  const a = anyArray(rng, { dtype: rng.pick(FLOATS), flavour: rng.pick(['special', 'unit']) });
  return [
    [a, np.multiply(a, rng.pick([1, 1 + 1e-6, 1.001]))],
    maybe(rng, { rtol: [0.3, () => 0.01], atol: [0.3, () => 0.5], equalNan: [0.5, () => true] }),
  ];
});
