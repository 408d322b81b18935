const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');
const { checkStoredAnswers } = require('../../support/stored-answers.js');

test('it gives the answers of pandas', () => checkStoredAnswers('interpolate'));

test('a gap that is longer than the limit stays whole', () =>
  expect(np.interpolate([0, NaN, 2, NaN, NaN, 5], { limit: 1 }).tolist()).toEqual([0, 1, 2, NaN, NaN, 5]));

test('each lane by itself, and times to the nanosecond', () => {
  expect(
    np
      .interpolate(
        [
          [0, NaN, 4],
          [NaN, 1, 1],
        ],
        { axis: 1 },
      )
      .tolist(),
  ).toEqual([
    [0, 2, 4],
    [NaN, 1, 1],
  ]);
  const over = np
    .array([0n, 1n, 4n].map((tick) => 1_700_000_000_000_000_000n + tick))
    .astype('datetime64[ns]');
  expect(np.interpolate([0, NaN, 8], { over }).tolist()).toEqual([0, 2, 8]);
  expect(np.interpolate([-1e308, NaN, 1e308, NaN, Infinity]).tolist()).toEqual([
    -1e308,
    0,
    1e308,
    Infinity,
    Infinity,
  ]);
});

test('over must ascend within each group', () => {
  expectError(
    () => np.interpolate([1, NaN, 3], { over: [0, 2, 1] }),
    'ValueError',
    /over: it must ascend, but goes down at position 2/,
  );
  expect(np.interpolate([0, 7, NaN, 4], { by: [0, 1, 0, 0], over: [0, 9, 1, 4] }).tolist()).toEqual([
    0, 7, 1, 4,
  ]);
});
