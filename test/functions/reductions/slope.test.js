const np = require('ndfold');
const { checkStoredAnswers } = require('../../support/stored-answers.js');

test('it gives the answers of SciPy', () => checkStoredAnswers('slope'));

test('over times, it is per tick, and NaT is a gap', () => {
  const at = np.array(['2024-01-01', '2024-01-03', null, '2024-01-07'], { dtype: 'datetime64[D]' });
  expect([np.slope(at, [1, 2, 9, 4], { skipNan: true }), np.slope(at, [1, 2, 9, 4])]).toEqual([0.5, NaN]);
});
