const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');

test("random continues NumPy's stream from call to call", () => {
  np.random.seed(42);
  expect(np.random.rand()).toBe(0.3745401188473625);
  expect(np.random.normal(0, 1, 1).item()).toBeCloseTo(-1.1118801180469204, 14);
  expect(np.random.normal()).toBeCloseTo(0.3189021846893834, 14);
  np.random.seed(42);
  expect([np.random.randint(10), np.random.randint(0, 10, 3).tolist()]).toEqual([6n, [3n, 7n, 4n]]);
  expectError(() => np.random.seed(-1), 'ValueError', /from 0 to 2\^32 - 1/);
  np.random.seed();
  const first = np.random.rand();
  np.random.seed();
  expect(np.random.rand()).not.toBe(first);
});
