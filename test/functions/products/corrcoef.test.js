const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray } = require('../../numpy/draw.js');
const { FLOATS } = require('../../support/arrays.js');

comparedWithNumpy('corrcoef', (rng) => {
  const [variables, count, rowvar] = [rng.int(2, 4), rng.pick([5, 30, 2000]), rng.chance(0.5)];
  const table = () =>
    anyArray(rng, {
      dtype: rng.pick(FLOATS),
      shape: rowvar ? [variables, count] : [count, variables],
      flavour: 'wide',
    });
  return [rng.list(rng.int(1, 2), table), { rowvar }];
});
