const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');

comparedWithNumpy('arrayEqual', (rng) => {
  const a = anyArray(rng);
  return [
    [a, rng.pick([a.copy(), anyArray(rng, { shape: a.shape })])],
    maybe(rng, { equalNan: [0.5, () => true] }),
  ];
});
