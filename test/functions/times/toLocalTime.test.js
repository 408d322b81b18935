const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');

test.each(['Europe/Paris', 'America/Sao_Paulo', 'Australia/Lord_Howe', 'Pacific/Apia'])(
  '%s shows what Intl shows',
  (timeZone) => {
    const clock = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
    const dates = Array.from({ length: 3000 }, (_, i) => new Date(Date.UTC(2011, 0, 1) + i * 3.5 * 3600e3));
    expect(np.toLocalTime(np.array(dates, { dtype: 'datetime64[s]' }), timeZone).toJSON()).toEqual(
      dates.map((date) => `${clock.format(date).replace(' ', 'T')}Z`),
    );
  },
);

test('an offset is a zone, a day becomes seconds, and NaT stays', () => {
  const days = np.array(['2024-03-01', null], { dtype: 'datetime64[D]' });
  expect(np.toLocalTime(days, '+05:30').toJSON()).toEqual(['2024-03-01T05:30:00Z', null]);
  expect(np.datePart(days.slice(':1'), 'hour', { timeZone: '-03' }).tolist()).toEqual([21]);
  expectError(() => np.toLocalTime(days, '+25:00'), 'ValueError', /timeZone/);
});
