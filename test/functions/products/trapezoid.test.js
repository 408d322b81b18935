const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe, tinyShape } = require('../../numpy/draw.js');
const { FLOATS, randomArray } = require('../../support/arrays.js');

comparedWithNumpy('trapezoid', (rng) => {
  const y = anyArray(rng, {
    dtype: rng.pick([...FLOATS, 'int32']),
    shape: tinyShape(rng, 1),
    flavour: 'small',
  });
  const axis = rng.int(0, y.ndim - 1);
  return [
    [y],
    {
      axis,
      ...maybe(rng, {
        dx: [0.4, () => 0.5],
        x: [0.4, () => randomArray(rng, y.dtype, rng.pick([y.shape, [y.shape[axis]]]), 'small')],
      }),
    },
  ];
});
