const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray } = require('../../numpy/draw.js');
const { randomArray } = require('../../support/arrays.js');

comparedWithNumpy('gradient', (rng) => {
  const f = anyArray(rng, {
    dtype: rng.pick(['float64', 'int16']),
    shape: rng.list(rng.int(1, 2), () => rng.int(2, 5)),
    flavour: 'small',
  });
  const axis = rng.int(0, f.ndim - 1);
  const positions = np.cumsum(randomArray(rng, 'float64', [f.shape[axis]], 'unit'));
  const edgeOrder = rng.int(1, 2);
  return rng.pick([
    [[f], {}],
    [[f, 0.5], { edgeOrder }],
    [[f, positions], { axis, edgeOrder }],
  ]);
});
