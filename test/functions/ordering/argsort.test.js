const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe, oneAxis } = require('../../numpy/draw.js');
const { onEveryRuntime } = require('../../support/addon.js');
const { Rng } = require('../../support/rng.js');

comparedWithNumpy('argsort', (rng) => {
  const a = anyArray(rng, { least: 1 });
  return [
    [a],
    { kind: 'stable', ...maybe(rng, { axis: [0.8, () => (rng.chance(0.1) ? null : oneAxis(rng, a.ndim))] }) },
  ];
});

const PATTERNS = {
  random: (rng) => (rng.real() - 0.5) * 250,
  sorted: (_, i) => i / 7,
  reversed: (_, i) => -i,
  constant: () => 3,
  few: (rng) => rng.pick([-0, 0, 1, NaN, Infinity, -Infinity]),
  close: (rng) => (rng.chance(0.001) ? 1e300 : 1 + rng.int(0, 999) * 2 ** -52),
  pipe: (_, i) => Math.abs((i % 200) - 100),
};

test.each(Object.keys(PATTERNS))('sort and argsort agree with JavaScript on %s values', (name) => {
  const rng = new Rng(4);
  const key = (x) => (Number.isNaN(x) ? [1, 0] : [0, x]);
  for (const size of [7, 97, 513, 5000, 40_000]) {
    const values = np.array(rng.list(size, (i) => PATTERNS[name](rng, i)));
    for (const dtype of ['float64', 'float32', 'float16', 'int64', 'uint32', 'int16', 'int8']) {
      const a = values.astype(dtype);
      const keys = a.tolist().map(key);
      for (const descending of [false, true]) {
        const compare = ([p, x], [q, y]) => p - q || (descending ? -1 : 1) * ((x > y) - (x < y));
        const order = np.array(rng.list(size, (i) => i).sort((i, j) => compare(keys[i], keys[j])));
        onEveryRuntime(() => {
          expect(np.arrayEqual(np.argsort(a, { descending }), order)).toBe(true);
          expect(np.arrayEqual(np.sort(a, { descending }), a.take(order), { equalNan: true })).toBe(true);
        });
      }
    }
  }
});
