const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { EXTREME, reductionCall } = require('../../numpy/makers-folding.js');
const { expectError } = require('../../support/helpers.js');

test('min and max need initial with where, or with nothing to reduce', () => {
  expectError(() => np.min([]), 'ValueError', /at least one element/);
  expectError(() => np.max([1], { where: [true] }), 'ValueError', /needs 'initial'/);
  expect([np.min([], { initial: 4 }), np.max([1, 9], { where: [true, false], initial: 0 })]).toEqual([4, 1]);
});

comparedWithNumpy('min', reductionCall(EXTREME));
