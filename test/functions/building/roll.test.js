const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, oneAxis } = require('../../numpy/draw.js');

comparedWithNumpy('roll', (rng) => {
  const a = anyArray(rng, { least: 1 });
  const axis = rng.pick([undefined, oneAxis(rng, a.ndim), [0, -1]]);
  return [
    [a, Array.isArray(axis) ? [rng.int(-9, 9), 1] : rng.int(-9, 9)],
    axis === undefined ? {} : { axis },
  ];
});
