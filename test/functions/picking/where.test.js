const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, narrower } = require('../../numpy/draw.js');

comparedWithNumpy('where', (rng) => {
  const x = anyArray(rng);
  const y = rng.chance(0.3) ? rng.pick([1, 2.5, true]) : anyArray(rng, { shape: narrower(rng, x.shape) });
  return [
    [
      anyArray(rng, { shape: narrower(rng, x.shape), dtype: rng.pick(['bool', 'bool', 'float64']) }),
      ...rng.shuffled([x, y]),
    ],
    {},
  ];
});
