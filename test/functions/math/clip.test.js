const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray } = require('../../numpy/draw.js');

comparedWithNumpy('clip', (rng) => {
  const a = anyArray(rng);
  const bound = () =>
    rng.pick([
      () => null,
      () => rng.pick([1, 7, 2.5, 100]),
      () => anyArray(rng, { shape: a.shape.slice(rng.int(0, a.ndim)), flavour: 'small' }),
    ])();
  return [[a, rng.pick([2, bound()]) ?? 0, bound()], {}];
});
