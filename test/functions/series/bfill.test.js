const { checkSeries } = require('../../support/series.js');

test('it matches the plain definition, by key and on any axis', () =>
  checkSeries('bfill', { limit: 2 }, (lane) =>
    lane.map((_, i) => lane.slice(i, i + 3).find((x) => !Number.isNaN(x)) ?? NaN),
  ));
