const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');
const { comparable } = require('../../numpy/makers.js');
const { DTYPES } = require('../../support/arrays.js');

comparedWithNumpy('setxor1d', (rng) => {
  const dtype = rng.pick(DTYPES);
  const flavour = comparable(rng, dtype);
  return [
    [
      anyArray(rng, { dtype, flavour }),
      anyArray(rng, { shape: [rng.int(0, 12)], dtype: rng.chance(0.6) ? dtype : undefined, flavour }),
    ],
    maybe(rng, { assumeUnique: [0.3, () => true] }),
  ];
});
