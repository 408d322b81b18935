const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');
const { checkSeries } = require('../../support/series.js');

test.each([2, -1, 0, 99])('by %i, it matches the plain definition', (n) =>
  checkSeries(
    (a, options) => np.shift(a, n, options),
    {},
    (lane) => lane.map((_, i) => lane[i - n] ?? NaN),
  ),
);

test('integers need a fillValue', () => {
  expectError(() => np.shift([1n], 1), 'TypeError', /fillValue/);
  expect(np.shift([1n, 2n], 1, { fillValue: 0 }).tolist()).toEqual([0n, 1n]);
});
