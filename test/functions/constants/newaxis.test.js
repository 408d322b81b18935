const np = require('ndfold');

test('it is null', () => expect(np.newaxis).toBe(null));
