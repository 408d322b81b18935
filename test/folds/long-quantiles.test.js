// Long lanes are bracketed from a sample, which the random calls against NumPy seldom reach.

const np = require('ndfold');
const { assertArrayEqual } = require('ndfold/testing');

const SIZE = 300_001;
const q = [0, 0.001, 0.25, 0.5, 0.95, 0.9999, 1];
np.random.seed(1);
const [ramp, noise] = [np.arange(SIZE), np.random.randn(SIZE)];

test.each([
  ['random', noise],
  ['sorted', ramp],
  ['reversed', np.flip(ramp)],
  ['constant', np.ones(SIZE)],
  ['few-valued', noise.rint()],
  ['periodic', ramp.mod(1024)],
  ['mostly NaN', np.where(ramp.mod(50), NaN, noise)],
  ['infinite at both ends', np.where(noise.abs().greater(1), noise.multiply(Infinity), noise)],
  ['int64', noise.multiply(1e18).astype('int64')],
  ['float32', noise.astype('float32')],
])('%s values give the ranks of a plain sort', (_, a) => {
  const sorted = a.mask(a.equal(a)).toTypedArray().slice().sort();
  for (const [method, round] of [
    ['lower', Math.floor],
    ['higher', Math.ceil],
  ])
    assertArrayEqual(
      np.nanquantile(a, q, { method }),
      q.map((share) => sorted[round(share * (sorted.length - 1))]),
    );
  expect(Number.isNaN(np.median(a))).toBe(sorted.length < SIZE);
  assertArrayEqual(np.sort(a).slice(`:${sorted.length}`), sorted);
  assertArrayEqual(np.topK(a, 40)[0], sorted.slice(-40).reverse());
});

test('one huge group among tiny ones, with and without weights', () => {
  const by = np.where(ramp.mod(1000), -1, ramp.floorDivide(3000));
  const weights = ramp.mod(3).add(1);
  const [plain, weighted] = [
    np.quantile(noise, q, { by }),
    np.quantile(noise, q, { by, weights, method: 'inverted_cdf' }),
  ];
  for (const key of [-1, 0, 57]) {
    const [values, counts] = [noise, weights].map((each) => each.mask(by.equal(key)));
    assertArrayEqual(plain.slice(':', key + 1), np.quantile(values, q));
    assertArrayEqual(
      weighted.slice(':', key + 1),
      np.quantile(np.repeat(values, counts.astype('int64')), q, { method: 'inverted_cdf' }),
    );
  }
});
