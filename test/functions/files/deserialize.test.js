const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');

test('refuses a format that it does not know', () => {
  expectError(() => np.deserialize({ ...np.serialize([1]), format: 99 }), 'ValueError', /later ndfold/);
});
