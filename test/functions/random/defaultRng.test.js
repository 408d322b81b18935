const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe, oneAxis } = require('../../numpy/draw.js');
const { INTEGERS, randomArray } = require('../../support/arrays.js');

const size = (rng) => rng.pick([rng.int(0, 9), [rng.int(1, 3000), 3]]);
const sized = (rng, others) => maybe(rng, { size: [0.8, () => size(rng)], ...others });
const scale = (rng) => rng.pick([0, 0.25, 7, -1, [1, 2, 3]]);

comparedWithNumpy('Generator.random', (rng) => [
  [],
  sized(rng, { dtype: [0.5, () => rng.pick(['float32', 'float64', 'int8'])] }),
]);
comparedWithNumpy('Generator.standardNormal', (rng) => [[], sized(rng)]);
comparedWithNumpy('Generator.normal', (rng) => [[rng.pick([0, -3.5, [1, 2, 3]]), scale(rng)], sized(rng)]);
comparedWithNumpy('Generator.exponential', (rng) => [[scale(rng)], sized(rng)]);
comparedWithNumpy('Generator.uniform', (rng) => [
  [rng.pick([0, -3.5, [1, 2, 3]]), rng.pick([1, 3, 9.5, Infinity])],
  sized(rng),
]);
comparedWithNumpy('Generator.integers', (rng) => [
  [rng.pick([0, 0, 1, -5, -(2n ** 63n)])],
  maybe(rng, {
    high: [
      0.9,
      () =>
        rng.pick([
          1,
          2,
          10,
          100,
          255,
          256,
          40_000,
          2 ** 32 - 1,
          2 ** 32,
          2 ** 40,
          2n ** 63n,
          2n ** 64n,
          [2, 10, 100],
        ]),
    ],
    size: [0.8, () => [rng.int(1, 300), 3]],
    dtype: [0.7, () => rng.pick(['bool', ...INTEGERS])],
    endpoint: [0.4, () => true],
  }),
]);
comparedWithNumpy('Generator.choice', (rng) => {
  const a = anyArray(rng, { shape: rng.pick([[rng.int(1, 30)], [rng.int(1, 9), rng.int(1, 9)]]) });
  const axis = rng.int(-a.ndim, a.ndim - 1);
  const weights = randomArray(rng, 'float64', [a.shape.at(axis)], 'unit');
  const options = maybe(rng, { replace: [0.6, () => false], shuffle: [0.3, () => false] });
  if (rng.chance(0.4)) return [[rng.pick([9, 10_001, 50_000, 2 ** 40]), rng.int(0, 3000)], options];
  if (rng.chance(0.4)) options.p = weights.divide(weights.sum());
  return [[a], { ...options, axis, ...maybe(rng, { size: [0.8, () => rng.pick([rng.int(0, 9), [2, 2]])] }) }];
});
comparedWithNumpy('Generator.permutation', (rng) => {
  const a = np.atleast1d(anyArray(rng));
  return rng.chance(0.3) ? [[rng.int(0, 500)], {}] : [[a], { axis: oneAxis(rng, a.ndim) }];
});

test("one generator's calls follow each other as NumPy's do", () => {
  const rng = np.random.defaultRng(7);
  const list = ['a', 'b', 'c', 'd', 'e'];
  const table = np.arange(6).reshape([2, 3]);
  const drawn = [rng.integers(10), rng.random(), rng.integers(10), rng.normal()];
  rng.shuffle(list);
  rng.shuffle(table, { axis: 1 });
  expect([...drawn, list.join(''), table.tolist(), rng.exponential()]).toEqual([
    9n,
    0.8972138009695755,
    6n,
    -0.2741378553622176,
    'aebdc',
    [
      [2, 1, 0],
      [5, 4, 3],
    ],
    0.009753626648750749,
  ]);
});

test('generators and the shared stream leave each other alone', () => {
  const [first, second] = [np.random.defaultRng(1), np.random.defaultRng(1)];
  np.random.seed(42);
  const early = first.random(3).tolist();
  expect(np.random.randint(0, 10, 4).tolist()).toEqual([6n, 3n, 7n, 4n]);
  expect(second.random(3).tolist()).toEqual(early);
  expect(np.random.defaultRng().random()).not.toBe(np.random.defaultRng().random());
});

test('a bad seed or call is named, and draws nothing', () => {
  expect(() => np.random.defaultRng(-1)).toThrow(/defaultRng: seed.*0 or more/);
  expect(() => np.random.defaultRng([1, 0.5])).toThrow(/seed.*whole number/);
  const rng = np.random.defaultRng(42);
  expect(() => rng.integers()).toThrow(/Generator.integers: missing argument 'low'/);
  expect(() => rng.normal(0, -1)).toThrow(/scale/);
  expect(rng.integers(0, 10, 4).tolist()).toEqual([0n, 7n, 6n, 4n]);
});
