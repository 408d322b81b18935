const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { quantileCall } = require('../../numpy/makers.js');

comparedWithNumpy('quantile', quantileCall(1));

test('the distance between two integers does not wrap', () => {
  expect(np.quantile(Int8Array.of(-128, 127), 0.5)).toBe(-0.5);
});
