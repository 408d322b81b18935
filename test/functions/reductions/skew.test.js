const np = require('ndfold');
const { checkStoredAnswers } = require('../../support/stored-answers.js');

test('it gives the answers of SciPy and pandas', () => checkStoredAnswers('skew'));

test('a large offset changes nothing, and equal values have none', () =>
  expect([np.skew(np.add([0, 0, 0, 0, 5], 1.7e15)), np.skew([0.1, 0.1, 0.1])]).toEqual([1.5, NaN]));
