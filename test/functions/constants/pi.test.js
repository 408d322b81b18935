const np = require('ndfold');

test('it is Math.PI', () => expect(np.pi).toBe(Math.PI));
