const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');

test('setThreads checks its argument', () => {
  for (const threads of [0, 1.5, 1e6])
    expectError(() => np.setThreads(threads), 'ValueError', /from 1 to 256/);
  expectError(() => np.setThreads('2'), 'TypeError', /a number/);
});
