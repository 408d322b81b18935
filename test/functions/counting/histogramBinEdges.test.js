const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');

comparedWithNumpy('histogramBinEdges', (rng) => [
  [anyArray(rng, { dtype: 'float64', shape: [rng.pick([0, 1, 7, 50, 999])], flavour: 'wide' })],
  {
    bins: rng.pick([4, 'auto', 'fd', 'doane', 'scott', 'stone', 'rice', 'sturges', 'sqrt']),
    ...maybe(rng, { range: [0.3, () => [-20, 31]] }),
  },
]);
