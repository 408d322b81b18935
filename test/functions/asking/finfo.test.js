const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');

test("float64's limits are JavaScript's", () => {
  expect(np.finfo('float64')).toMatchObject({
    eps: Number.EPSILON,
    max: Number.MAX_VALUE,
    smallestSubnormal: Number.MIN_VALUE,
    precision: 15,
  });
  expect(np.finfo('float32')).toMatchObject({
    max: 3.4028234663852886e38,
    tiny: 1.1754943508222875e-38,
    precision: 6,
  });
  expectError(() => np.finfo('int8'), 'ValueError', /float/);
});
