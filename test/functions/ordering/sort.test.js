const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { oneAxis } = require('../../numpy/draw.js');
const { withAxis } = require('../../numpy/makers.js');
const { onEveryRuntime } = require('../../support/addon.js');
const { assertArrayEqual } = require('ndfold/testing');
test('sort and median cope with runs, ties and NaN', () => {
  np.random.seed(9);
  const patterns = [
    np.arange(70_001),
    np.flip(np.arange(70_000)),
    np.zeros(70_000),
    np.random.randint(0, 3, 70_000).astype('float64'),
    np.cumprod(np.full(70_000, -1.01)),
  ];
  for (const a of patterns) {
    const inOrder = a.toTypedArray().sort();
    expect(np.all(np.equal(np.sort(a), inOrder))).toBe(true);
    expect(np.median(a)).toBe((inOrder[(a.size - 1) >> 1] + inOrder[a.size >> 1]) / 2);
  }
  expect([np.sort([NaN, 1, -Infinity]).tolist(), np.median([1, NaN])]).toEqual([[-Infinity, 1, NaN], NaN]);
});

test('a sort that threads share is in order, and stable', () => {
  np.random.seed(5);
  for (const a of [
    np.random.normal(0, 1e3, 150_001),
    np.random.randint(-40, 40, 150_001, { dtype: 'int16' }),
    np.random.randint(0, 2 ** 20, 150_001),
  ]) {
    const expected = a.toTypedArray().sort();
    const firsts = new Map(Array.from(a.data, (value, i) => [value, BigInt(i)]).reverse());
    onEveryRuntime(() => {
      assertArrayEqual(np.sort(a), expected);
      const [values, index] = np.unique(a, { returnIndex: true });
      assertArrayEqual(
        index,
        values.tolist().map((value) => firsts.get(value)),
      );
    });
  }
});

comparedWithNumpy(
  'sort',
  withAxis((rng, ndim) => (rng.chance(0.2) ? null : oneAxis(rng, ndim))),
);
