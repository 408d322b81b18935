const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe, scalar } = require('../../numpy/draw.js');
const { comparable } = require('../../numpy/makers.js');
const { DTYPES, elementsOf } = require('../../support/arrays.js');

comparedWithNumpy('searchsorted', (rng) => {
  const dtype = rng.pick(DTYPES);
  const values = elementsOf(anyArray(rng, { dtype, flavour: comparable(rng, dtype) })).sort();
  const v = rng.chance(0.2)
    ? scalar(rng)
    : anyArray(rng, { dtype: rng.chance(0.6) ? dtype : undefined, flavour: comparable(rng, dtype) });
  const needles = v.dtype && rng.chance(0.3) ? new np.NDArray(elementsOf(v).sort(), { dtype: v.dtype }) : v;
  return [
    [new np.NDArray(values, { dtype }), needles],
    maybe(rng, { side: [0.6, () => rng.pick(['left', 'right'])] }),
  ];
});
