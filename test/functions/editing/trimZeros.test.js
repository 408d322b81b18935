const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe, oneAxis } = require('../../numpy/draw.js');

comparedWithNumpy('trimZeros', (rng) => {
  const core = anyArray(rng, { flavour: 'small' });
  const padding = core.shape.map(() => [rng.int(0, 3), rng.int(0, 3)]);
  return [
    [core.ndim === 0 ? np.atleast1d(core) : np.pad(core, padding)],
    maybe(rng, {
      trim: [0.6, () => rng.pick(['f', 'b', 'fb', 'bf'])],
      axis: [0.5, () => oneAxis(rng, core.ndim)],
    }),
  ];
});
