const np = require('ndfold');

test('it is Infinity', () => expect(np.inf).toBe(Infinity));
