const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe, oneAxis } = require('../../numpy/draw.js');

comparedWithNumpy('diff', (rng) => {
  const a = anyArray(rng);
  const end = [0.2, () => anyArray(rng, { shape: [] })];
  return [
    [a],
    maybe(rng, {
      n: [0.4, () => rng.int(-1, 4)],
      axis: [0.6, () => oneAxis(rng, a.ndim)],
      prepend: end,
      append: end,
    }),
  ];
});
