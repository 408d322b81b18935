const np = require('ndfold');

test('it is Math.E', () => expect(np.e).toBe(Math.E));
