const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');
const { FLOATS, INTEGERS } = require('../../support/arrays.js');

test("histogram's narrow integer weights do not wrap", () => {
  expect(np.histogram([0, 0], { bins: 1, weights: Uint8Array.of(200, 200) })[0].tolist()).toEqual([400n]);
});

comparedWithNumpy('histogram', (rng) => {
  const dtype = rng.pick([...INTEGERS, ...FLOATS, ...FLOATS]);
  const a = anyArray(rng, { dtype, flavour: dtype.endsWith('int64') ? 'small' : undefined });
  const edges = () =>
    new np.NDArray(Float64Array.from(new Set(rng.list(rng.int(2, 9), () => rng.int(-8, 44) / 4))).sort());
  return [
    [a],
    maybe(rng, {
      bins: [0.8, () => (rng.chance(0.7) ? rng.pick([0, 1, 3, 9, 13, 39, 50]) : edges())],
      range: [0.4, () => [rng.int(-4, 4) / 2, rng.int(4, 30) / 3]],
      weights: [
        0.3,
        () => anyArray(rng, { shape: [...a.shape], dtype: rng.pick(['float64', 'int64']), flavour: 'small' }),
      ],
      density: [0.2, () => true],
    }),
  ];
});
