const np = require('ndfold');

test('hands a call to the type of an argument that the dispatcher names', () => {
  const double = np.overridable(
    (a) => [a],
    function double(a) {
      return np.multiply(a, 2);
    },
  );
  const own = new (class {
    [np.arrayFunction](func) {
      return func.name;
    }
  })();
  expect([double(own), double([1]).tolist()]).toEqual(['double', [2]]);
});
