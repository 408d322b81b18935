const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, indexArray, maybe } = require('../../numpy/draw.js');
const { FLOATS, randomArray } = require('../../support/arrays.js');

comparedWithNumpy('cov', (rng) => {
  const [variables, count, rowvar] = [rng.int(2, 4), rng.pick([5, 30, 2000]), rng.chance(0.5)];
  const table = () =>
    anyArray(rng, {
      dtype: rng.pick(FLOATS),
      shape: rowvar ? [variables, count] : [count, variables],
      flavour: 'wide',
    });
  return [
    rng.list(rng.int(1, 2), table),
    {
      rowvar,
      ...maybe(rng, {
        ddof: [0.3, () => 2],
        bias: [0.3, () => true],
        fweights: [0.3, () => indexArray(rng, [count], 1, 3)],
        aweights: [0.3, () => randomArray(rng, 'float64', [count], 'unit')],
      }),
    },
  ];
});
