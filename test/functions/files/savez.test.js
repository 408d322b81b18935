const np = require('ndfold');
const { scratchFolder } = require('../../support/helpers.js');
const { join } = require('node:path');

const folder = scratchFolder();

// test/files/npz.test.js covers the format.
test('writes each array under its name', () => {
  const file = join(folder, 'a.npz');
  np.savez(file, { x: [1, 2], y: [true] });
  expect([...np.load(file)].map(([name, a]) => [name, a.tolist()])).toEqual([
    ['x', [1, 2]],
    ['y', [true]],
  ]);
});
