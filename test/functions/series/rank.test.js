const { checkSeries } = require('../../support/series.js');

describe.each([false, true])('descending: %s', (descending) => {
  test.each(['average', 'min', 'max', 'dense', 'ordinal'])('%s matches the plain definition', (method) =>
    checkSeries('rank', { method, descending }, (lane) =>
      lane.map((x, i) => {
        const before = lane.filter((y) => (descending ? y > x : y < x));
        const ties = (end) => lane.slice(0, end).filter((y) => y === x).length;
        const ranks = {
          average: before.length + (ties() + 1) / 2,
          min: before.length + 1,
          max: before.length + ties(),
          dense: new Set(before).size + 1,
          ordinal: before.length + ties(i + 1),
        };
        return Number.isNaN(x) ? NaN : ranks[method];
      }),
    ),
  );
});
