const np = require('ndfold');

test('it is NaN', () => expect(np.nan).toBe(NaN));
