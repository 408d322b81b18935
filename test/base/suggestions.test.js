const np = require('ndfold');
const { expectError } = require('../support/helpers.js');

test('only a near name is suggested', () => {
  for (const [given, meant] of Object.entries({
    keepDims: 'keepdims',
    axes: 'axis',
    aixs: 'axis',
    type: 'dtype',
    keep_dims: 'keepdims',
  }))
    expectError(() => np.sum([1], { [given]: 1 }), 'TypeError', new RegExp(`did you mean '${meant}'`));
  for (const given of ['by', 'window', 'skipna'])
    expectError(() => np.sort([1], { [given]: 1 }), 'TypeError', /; there (is only|are) 'axis'/);
});
