const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');

comparedWithNumpy('isin', (rng) => [
  rng.list(2, () =>
    anyArray(rng, {
      dtype: rng.pick(['float64', 'int16', 'uint8', 'float32']),
      flavour: rng.pick(['small', 'wide']),
    }),
  ),
  maybe(rng, { invert: [0.3, () => true] }),
]);
