const np = require('ndfold');
const { scratchFolder } = require('../../support/helpers.js');
const { join } = require('node:path');

const folder = scratchFolder();

// loadtxt.test.js has the round trips of every option.
test('writes floats that read back with the same bits', () => {
  const [file, values] = [join(folder, 'a.txt'), [0.1, -0, 1e-310, Math.PI]];
  np.savetxt(file, values);
  expect(np.loadtxt(file).tolist()).toEqual(values);
});
