const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, filledShape, maybe, oneAxis } = require('../../numpy/draw.js');

comparedWithNumpy('average', (rng) => {
  const a = anyArray(rng, { flavour: 'small', shape: filledShape(rng) });
  const options = maybe(rng, {
    axis: [0.7, () => oneAxis(rng, a.ndim)],
    keepdims: [0.3, () => true],
    returned: [0.3, () => true],
  });
  const shape = rng.chance(0.5) ? [...a.shape] : [a.shape.at(options.axis ?? 0) ?? 1];
  return [
    [a],
    rng.chance(0.7) ? { ...options, weights: anyArray(rng, { shape, flavour: 'small' }) } : options,
  ];
});
