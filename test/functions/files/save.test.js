const np = require('ndfold');
const { scratchFolder } = require('../../support/helpers.js');
const { join } = require('node:path');

const folder = scratchFolder();

// test/files/npy.test.js covers the format.
test('keeps the dtype, the shape and Fortran order', () => {
  const file = join(folder, 'a.npy');
  np.save(file, np.arange(6n).reshape([2, 3]).T);
  const read = np.load(file);
  expect([read.dtype, read.strides, read.get(2, 1)]).toEqual(['int64', [1, 3], 5n]);
});
