const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');
const { Rng } = require('../../support/rng.js');

test.each(['UTC', 'America/Santiago', 'Australia/Lord_Howe', 'Pacific/Apia', 'Europe/Amsterdam'])(
  'each part in %s is what Intl says',
  (timeZone) => {
    const rng = new Rng(2);
    const dates = rng.list(600, () => new Date(Math.floor((rng.real() - 0.55) * 5e12)));
    const names = ['year', 'month', 'day', 'hour', 'minute', 'second'];
    const format = new Intl.DateTimeFormat('en-US', {
      timeZone,
      hourCycle: 'h23',
      weekday: 'short',
      ...Object.fromEntries(names.map((name) => [name, 'numeric'])),
    });
    const fields = dates.map((date) =>
      Object.fromEntries(format.formatToParts(date).map(({ type, value }) => [type, value])),
    );
    for (const name of names)
      expect(np.datePart(dates, name, { timeZone }).tolist()).toEqual(
        fields.map((each) => Number(each[name])),
      );
    expect(np.datePart(dates, 'weekday', { timeZone }).tolist()).toEqual(
      fields.map(({ weekday }) => 'MonTueWedThuFriSatSun'.indexOf(weekday) / 3 + 1),
    );
  },
);

test('NaT needs a fillValue', () => {
  expectError(() => np.datePart([new Date(0), null], 'year'), 'ValueError', /position 1 is NaT/);
  expect(np.datePart([new Date(0), null], 'year', { fillValue: -1 }).tolist()).toEqual([1970, -1]);
});
