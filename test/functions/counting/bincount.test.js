const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');

comparedWithNumpy('bincount', (rng) => {
  const x = anyArray(rng, {
    shape: [rng.pick([0, 1, 9, 300, 70_000])],
    dtype: rng.pick(['bool', 'int8', 'int32', 'int64', 'uint8', 'uint16']),
    flavour: 'small',
  });
  return [
    [x],
    maybe(rng, {
      weights: [0.4, () => anyArray(rng, { shape: [x.size] })],
      minlength: [0.4, () => rng.int(-1, 14)],
    }),
  ];
});
