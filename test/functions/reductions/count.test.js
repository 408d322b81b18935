const np = require('ndfold');
const { checkStoredAnswers } = require('../../support/stored-answers.js');

test('it gives the answers of pandas', () => checkStoredAnswers('count'));

test('NaT and a missing category are missing, and integers never are', () => {
  const times = np.array(['2024-01-01', null, '2024-01-03'], { dtype: 'datetime64[D]' });
  const city = np.categorical(['a', null, 'b']);
  expect([np.count(times), np.count(city), np.count(Int8Array.of(0, 0, 0)), np.count([])]).toEqual([
    2, 2, 3, 0,
  ]);
  expect(np.count(city, { by: [0, 0, 1], where: [false, true, true] }).tolist()).toEqual([0n, 1n]);
  expect(np.count(np.zeros([2, 3], { dtype: 'int32' }), { axis: 1, keepdims: true }).tolist()).toEqual([
    [3n],
    [3n],
  ]);
});
