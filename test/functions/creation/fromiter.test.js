const np = require('ndfold');

test('reads no more of an endless iterator than count', () => {
  function* naturals() {
    for (let i = 0; ; i++) yield i;
  }
  expect(np.fromiter(naturals(), 'int8', { count: 3 }).tolist()).toEqual([0, 1, 2]);
});
