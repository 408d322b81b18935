const np = require('ndfold');

test('keeps a type that takes part in dispatch, and converts anything else', () => {
  const own = new (class {
    [np.arrayFunction]() {
      return np.NotImplemented;
    }
  })();
  expect(np.duckarray(own)).toBe(own);
  expect(np.duckarray([1, 2])).toBeInstanceOf(np.NDArray);
});
