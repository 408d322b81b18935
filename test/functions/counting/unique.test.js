const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe, oneAxis } = require('../../numpy/draw.js');

comparedWithNumpy('unique', (rng) => {
  const byAxis = rng.chance(0.3);
  const a = anyArray(rng, { flavour: byAxis ? 'small' : undefined });
  const flag = [0.35, () => true];
  return [
    [a],
    maybe(rng, {
      returnIndex: flag,
      returnInverse: flag,
      returnCounts: flag,
      equalNan: [0.2, () => false],
      axis: [byAxis ? 1 : 0, () => oneAxis(rng, a.ndim)],
    }),
  ];
});
