const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, oneAxis } = require('../../numpy/draw.js');

comparedWithNumpy('slidingWindowView', (rng) => {
  const a = anyArray(rng, { least: 1 });
  return rng.pick([
    [[a, rng.int(1, 3)], { axis: oneAxis(rng, a.ndim) }],
    [[a, a.shape.map(() => rng.int(1, 2))], {}],
  ]);
});
