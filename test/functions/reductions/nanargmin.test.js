const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { POSITION, reductionCall } = require('../../numpy/makers-folding.js');
const { expectError } = require('../../support/helpers.js');

test('nanargmin never points at NaN', () => {
  expect(np.nanargmin([NaN, Infinity])).toBe(1);
  expectError(
    () =>
      np.nanargmin(
        [
          [1, NaN],
          [2, NaN],
        ],
        0,
      ),
    'ValueError',
    /all NaN/,
  );
});

comparedWithNumpy('nanargmin', reductionCall(['out'], { ...POSITION, flavour: ['gappy', 'small'] }));
