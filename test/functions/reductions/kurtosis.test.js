const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');
const { checkStoredAnswers } = require('../../support/stored-answers.js');

test('it gives the answers of SciPy and pandas', () => checkStoredAnswers('kurtosis'));

test('a large offset changes nothing, and equal values have none', () => {
  expect([np.kurtosis(np.add([1, 1, 3, 3], 1.7e15)), np.kurtosis([0.1, 0.1, 0.1]), np.kurtosis([])]).toEqual([
    -2,
    NaN,
    NaN,
  ]);
  expectError(() => np.kurtosis([1], { bias: 'no' }), 'TypeError', /bias/);
});
