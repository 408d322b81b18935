const np = require('ndfold');
const { checkStoredAnswers } = require('../../support/stored-answers.js');

test('it gives the answers of pandas', () => checkStoredAnswers('correlation'));

test('an array with itself gives exactly 1, at any scale', () => {
  np.random.seed(1);
  for (const scale of [1e-140, 1, 1e140]) {
    const x = np.random.rand(5000).multiply(scale);
    expect([np.correlation(x, x), np.correlation(x, x.negative())]).toEqual([1, -1]);
    expect(np.unique(np.correlation(x, x, { window: 9 }).slice('1:')).tolist()).toEqual([1]);
  }
});

test('squares that overflow give NaN, not 0', () =>
  expect(np.correlation([0, 1e200, 3e200], [1, 2, 3])).toBeNaN());
