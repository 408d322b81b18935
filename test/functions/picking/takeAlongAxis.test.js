const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, filledShape, indexArray } = require('../../numpy/draw.js');

comparedWithNumpy('takeAlongAxis', (rng) => {
  const a = anyArray(rng, { shape: filledShape(rng) });
  const axis = rng.int(0, a.ndim - 1);
  return [
    [
      a,
      indexArray(
        rng,
        a.shape.map((length) => (rng.chance(0.2) ? 1 : length)).with(axis, rng.int(0, 4)),
        -a.shape[axis],
        a.shape[axis] - 1,
      ),
    ],
    { axis },
  ];
});
