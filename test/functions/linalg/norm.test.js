const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, filledShape, maybe, oneAxis } = require('../../numpy/draw.js');

comparedWithNumpy('linalg.norm', (rng) => {
  const x = anyArray(rng, { shape: filledShape(rng), flavour: 'small' });
  return [
    [x],
    rng.chance(0.3)
      ? {}
      : {
          axis: oneAxis(rng, x.ndim),
          ...maybe(rng, {
            ord: [0.7, () => rng.pick([0, 1, 2, 3, Infinity, -Infinity])],
            keepdims: [0.3, () => true],
          }),
        },
  ];
});

test('huge and tiny values keep their length', () => {
  expect(
    np.linalg
      .norm(
        [
          [3 * 2 ** 700, 4 * 2 ** 700],
          [3 * 2 ** -700, 4 * 2 ** -700],
          [0, 0],
          [Infinity, 1],
        ],
        { axis: 1 },
      )
      .tolist(),
  ).toEqual([5 * 2 ** 700, 5 * 2 ** -700, 0, Infinity]);
});
