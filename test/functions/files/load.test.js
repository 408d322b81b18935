const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');

// test/files covers the formats.
test('refuses bytes of no known format', () => {
  expectError(() => np.load(Buffer.from('1,2,3\n4,5,6\n')), 'ValueError', /^load: /);
});
