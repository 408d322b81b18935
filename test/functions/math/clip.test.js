const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray } = require('../../numpy/draw.js');

comparedWithNumpy('clip', (rng) => {
  const a = anyArray(rng);
  const bound = () =>
    rng.pick([
      () => null,
      () => rng.pick([1, 7, 2.5, 100]),
      () => anyArray(rng, { shape: a.shape.slice(rng.int(0, a.ndim)), flavour: 'small' }),
    ])();
  return [[a, rng.pick([2, bound()]) ?? 0, bound()], {}];
});

test('clip with no bounds gives a copy', () => {
  const a = np.array([1, -2], { dtype: 'int8' });
  const out = new Int8Array(2);
  for (const clipped of [np.clip(a), a.clip(), np.clip(a, null, null), np.asarray(np.clip(a, { out }))]) {
    expect([clipped.dtype, clipped.tolist()]).toEqual(['int8', [1, -2]]);
    expect(clipped.data).not.toBe(a.data);
  }
});
