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

test.each([
  [undefined, 0],
  ['Etc/GMT-3', 3],
])('times that run in order through midnights in %s each get their own day', (timeZone, ahead) => {
  const [hour, day] = [3_600_000, 86_400_000];
  const midnights = [-2, -1, 0, 1, 19_782, 19_783].map((days) => days * day - ahead * hour);
  const times = midnights.flatMap((at) => [-hour, -1, 0, 1, hour, day - 1].map((step) => at + step));
  const [dates, clocks] = [0, ahead * hour].map((shift) => times.map((time) => new Date(time + shift)));
  expect(np.datePart(dates, 'day', { timeZone }).tolist()).toEqual(clocks.map((at) => at.getUTCDate()));
  expect(np.datePart(dates, 'hour', { timeZone }).tolist()).toEqual(clocks.map((at) => at.getUTCHours()));
  expect(np.floorTime(dates, '1D', { timeZone }).tolist().map(Number)).toEqual(
    clocks.map((at) => Math.floor(at / day) * day - ahead * hour),
  );
});

test('quarters, ISO weeks and days of the year are those of counting day by day', () => {
  // 1 January 1900 was a Monday, and so began week 1.
  const dates = Array.from({ length: 80_000 }, (_, day) => new Date(Date.UTC(1900, 0, 1 + day, 23)));
  let [week, dayOfYear] = [0, 0];
  const expected = dates.map((date) => {
    const [month, day] = [date.getUTCMonth(), date.getUTCDate()];
    if (date.getUTCDay() === 1)
      week = (month === 11 && day >= 29) || (month === 0 && day <= 4) ? 1 : week + 1;
    dayOfYear = month === 0 && day === 1 ? 1 : dayOfYear + 1;
    return [Math.floor(month / 3) + 1, week, dayOfYear];
  });
  const partsIn = (timeZone) =>
    np
      .stack(
        ['quarter', 'week', 'dayOfYear'].map((part) => np.datePart(dates, part, { timeZone })),
        1,
      )
      .tolist();
  expect(partsIn().join()).toBe(expected.join());
  expect(partsIn('+02:00').slice(0, -1).join()).toBe(expected.slice(1).join());
});
