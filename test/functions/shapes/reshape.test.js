const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { withOrder } = require('../../numpy/makers.js');

comparedWithNumpy('reshape', (rng) => {
  const [[a], options] = withOrder(rng, 'CFA');
  const shape = rng
    .shuffled([...a.shape, 1])
    .reduce(
      (merged, length) =>
        merged.length > 0 && rng.chance(0.4) ? merged.with(-1, merged.at(-1) * length) : [...merged, length],
      [],
    );
  return [[a, rng.chance(0.3) ? shape.with(0, rng.pick([-1, -1, 7])) : shape], options];
});
