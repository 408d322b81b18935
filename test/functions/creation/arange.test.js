const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { onEveryRuntime } = require('../../support/addon.js');

test('long ranges and fills have every element', () => {
  const count = 300_001;
  for (const [dtype, Storage] of Object.entries({
    int32: Int32Array,
    float32: Float32Array,
    float64: Float64Array,
  })) {
    onEveryRuntime(() => {
      const odd = Storage.from({ length: count }, (_, i) => 1 + 2 * i);
      expect(np.all(np.equal(np.arange(1, 2 * count, 2, { dtype }), odd))).toBe(true);
      expect(np.full(count, 7, { dtype }).data.every((value) => value === 7)).toBe(true);
    });
  }
});

comparedWithNumpy('arange', (rng) => {
  const dtype = rng.pick(['float64', 'float64', 'float32', 'int32', 'int64']);
  return [
    [rng.int(-40, 40) / 4, rng.int(-400, 400) / 4, rng.pick([1, 2, -1, 0.1, 0.3, -0.7, 7.5])],
    { dtype },
  ];
});
