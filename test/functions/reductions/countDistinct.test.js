const np = require('ndfold');
const { checkStoredAnswers } = require('../../support/stored-answers.js');

test('it gives the answers of pandas', () => checkStoredAnswers('countDistinct'));

test('a Categorical, times and ids above 2^53', () => {
  const city = np.categorical(['a', null, 'b', 'a', null]);
  expect([np.countDistinct(city), np.countDistinct(city, { skipNan: true })]).toEqual([3, 2]);
  expect(np.countDistinct(city, { window: 2, skipNan: true }).tolist()).toEqual([1n, 1n, 1n, 2n, 1n]);
  const times = np.array([0, null, 0, null], { dtype: 'datetime64[s]' });
  expect([np.countDistinct(times), np.countDistinct(times, { skipNan: true })]).toEqual([2, 1]);
  expect(np.countDistinct(BigUint64Array.of(2n ** 63n, 2n ** 63n + 1n, 2n ** 63n))).toBe(2);
});

test('infinity is not NaN, and several axes are one set', () => {
  expect([
    np.countDistinct([Infinity, NaN]),
    np.countDistinct([NaN], { skipNan: true }),
    np.countDistinct([]),
  ]).toEqual([2, 0, 0]);
  expect(np.countDistinct(np.arange(24).mod(6).reshape([2, 2, 6]), { axis: [0, 2] }).tolist()).toEqual([
    6n,
    6n,
  ]);
});
