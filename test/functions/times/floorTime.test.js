const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');

const floored = (text, step, timeZone) =>
  np.floorTime(np.array(text, { dtype: 'datetime64[m]' }), step, { timeZone }).toJSON();

test.each([
  ['1969-12-31T23:50', '15m', undefined, '1969-12-31T23:45Z'],
  ['2024-03-03T10:00', '1W', undefined, '2024-02-26T00:00Z'],
  ['1960-06-30T10:00', '3M', undefined, '1960-04-01T00:00Z'],
  ['2024-01-01T03:00', '1Y', 'America/Chicago', '2023-01-01T06:00Z'],
  ['2024-11-04T04:30', '1D', 'America/New_York', '2024-11-03T04:00Z'],
  ['2024-11-03T05:30', '1h', 'America/New_York', '2024-11-03T05:00Z'],
  ['2024-11-03T06:30', '1h', 'America/New_York', '2024-11-03T06:00Z'],
  ['2018-11-04T12:00', '1D', 'America/Sao_Paulo', '2018-11-04T03:00Z'],
  ['2023-11-05T12:00', '1D', 'America/Havana', '2023-11-05T04:00Z'],
  ['2024-01-01T10:00', '1h', 'Asia/Kathmandu', '2024-01-01T09:15Z'],
  ['1950-07-01T12:00', '1D', 'Europe/London', '1950-06-30T23:00Z'],
  ['2019-07-01T12:00', '10Y', 'Europe/Moscow', '2009-12-31T21:00Z'],
  ['NaT', '1D', 'Europe/Paris', null],
])('%s by %s in %s is %s', (text, step, zone, start) => expect(floored(text, step, zone)).toBe(start));

test('nanoseconds take long steps too', () => {
  expect(np.floorTime(np.array('2024-03-05', { dtype: 'datetime64[ns]' }), '365D').toJSON()).toBe(
    '2023-12-19T00:00:00.000000000Z',
  );
});

test('what cannot be answered is refused', () => {
  expectError(() => floored('2024', '1 day'), 'ValueError', /step/);
  expectError(() => floored('2024', '1D', 'Mars/Olympus'), 'ValueError', /timeZone/);
  expectError(
    () =>
      np.floorTime(np.array(['2024-01-01'], { dtype: 'datetime64[D]' }), '1D', { timeZone: 'Asia/Tokyo' }),
    'ValueError',
    /finer unit/,
  );
});
