const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');
const { checkStoredAnswers } = require('../../support/stored-answers.js');

test('it gives the answers of pandas', () => checkStoredAnswers('covariance'));

test('the arrays broadcast, and float32 stays only if both are', () => {
  const [x, y] = [
    np.array([1, 2, 3], { dtype: 'float32' }),
    np.array(
      [
        [2, 4, 9],
        [3, 2, 1],
      ],
      { dtype: 'float32' },
    ),
  ];
  expect(np.covariance(x, y, 1).tolist()).toEqual([3.5, -1]);
  expect([np.covariance(x, y, 1).dtype, np.covariance(x, y.astype('int8'), 1).dtype]).toEqual([
    'float32',
    'float64',
  ]);
  expectError(() => np.covariance([1, 2], [1, 2, 3]), 'ValueError', /y: /);
});
