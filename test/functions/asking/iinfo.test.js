const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');

test('64-bit limits are exact', () => {
  expect([np.iinfo('int64'), np.iinfo('uint16')]).toEqual([
    { bits: 64, min: -(2n ** 63n), max: 2n ** 63n - 1n },
    { bits: 16, min: 0, max: 65535 },
  ]);
  expectError(() => np.iinfo('bool'), 'ValueError', /integer/);
});
