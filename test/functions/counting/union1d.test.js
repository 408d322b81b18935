const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray } = require('../../numpy/draw.js');

comparedWithNumpy('union1d', (rng) => [
  rng.list(2, () =>
    anyArray(rng, {
      dtype: rng.pick(['float64', 'int16', 'uint8', 'float32']),
      flavour: rng.pick(['small', 'wide']),
    }),
  ),
  {},
]);
