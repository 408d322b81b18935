const np = require('ndfold');

test('names an instruction set that the CPU has', () => {
  const { isa, availableIsas } = np.runtime();
  expect(availableIsas).toContain(isa);
});
