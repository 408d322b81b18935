const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');

const times = (...texts) => np.array(texts, { dtype: 'datetime64[ms]' });

// In Paris in 2024 the clocks skipped from 2:00 to 3:00 on 31 March, and showed 2:00 to 3:00 twice on 27 October.
test.each([
  ['earlier', '2024-03-31T00:30', '2024-10-27T00:30'],
  ['later', '2024-03-31T01:30', '2024-10-27T01:30'],
  ['compatible', '2024-03-31T01:30', '2024-10-27T00:30'],
])('%s', (disambiguation, ...expected) => {
  const local = times('2024-03-31T02:30', '2024-10-27T02:30', null);
  expect(np.fromLocalTime(local, 'Europe/Paris', { disambiguation }).toJSON()).toEqual(
    times(...expected, null).toJSON(),
  );
});

test('by default, such a time is an error that says which it is', () => {
  expectError(
    () => np.fromLocalTime(times('2024-03-31T01:59', '2024-03-31T02:00'), 'Europe/Paris'),
    'ValueError',
    /position 1, never comes/,
  );
  expectError(
    () => np.fromLocalTime(times('2024-10-27T02:59:59.999'), 'Europe/Paris'),
    'ValueError',
    /position 0, comes twice/,
  );
});

test.each(['America/New_York', 'Australia/Lord_Howe', 'Pacific/Apia', '-09:30'])(
  'it undoes toLocalTime in %s, by one rule or the other',
  (zone) => {
    const instants = np.arange(1.29e9, 1.33e9, 900).astype('int64').astype('datetime64[s]');
    const [earlier, later] = ['earlier', 'later'].map((disambiguation) =>
      np.fromLocalTime(np.toLocalTime(instants, zone), zone, { disambiguation }),
    );
    expect(np.all(np.logicalOr(earlier.equal(instants), later.equal(instants)))).toBe(true);
    expect(np.all(earlier.lessEqual(later))).toBe(true);
  },
);
