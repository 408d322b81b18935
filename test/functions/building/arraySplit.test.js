const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray } = require('../../numpy/draw.js');

comparedWithNumpy('arraySplit', (rng) => {
  const a = anyArray(rng, { least: 1 });
  return [
    [a, rng.pick([rng.int(1, 3), rng.list(rng.int(1, 3), () => rng.int(-3, 6))])],
    { axis: rng.int(0, a.ndim - 1) },
  ];
});
