const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray } = require('../../numpy/draw.js');
const { DTYPES, INTEGERS } = require('../../support/arrays.js');

comparedWithNumpy('array', (rng) => {
  const dtype = rng.pick(DTYPES);
  const a = anyArray(rng, { flavour: INTEGERS.includes(dtype) ? 'small' : undefined });
  return [[INTEGERS.includes(a.dtype) ? anyArray(rng, { dtype: a.dtype }) : a], { dtype }];
});
