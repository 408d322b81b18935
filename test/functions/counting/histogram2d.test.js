const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { maybe } = require('../../numpy/draw.js');
const { randomArray } = require('../../support/arrays.js');

comparedWithNumpy('histogram2d', (rng) => {
  const column = (
    (shape) => () =>
      randomArray(rng, 'float64', shape, 'small')
  )([rng.int(1, 60)]);
  return [
    [column(), column()],
    maybe(rng, {
      bins: [0.8, () => rng.pick([3, [2, 4], [[0, 1.5, 8], 2]])],
      range: [
        0.3,
        () => [
          [1, 8],
          [0, 5],
        ],
      ],
      weights: [0.3, column],
      density: [0.3, () => true],
    }),
  ];
});
