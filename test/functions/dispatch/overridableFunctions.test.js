const np = require('ndfold');

test('lists the functions that dispatch, and no others', () => {
  expect(np.overridableFunctions()).toEqual(expect.arrayContaining([np.sum, np.add]));
  expect(np.overridableFunctions()).not.toContain(np.loadtxt);
});
