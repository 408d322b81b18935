const { checkSeries } = require('../../support/series.js');

test('it matches the plain definition, by key and on any axis', () =>
  checkSeries('ffill', { limit: 2 }, (lane) =>
    lane.map((_, i) => lane.slice(Math.max(0, i - 2), i + 1).findLast((x) => !Number.isNaN(x)) ?? NaN),
  ));
