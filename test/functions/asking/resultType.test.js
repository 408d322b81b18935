const np = require('ndfold');
const { DTYPES } = require('../../support/arrays.js');

test('it is the dtype that concatenate gives', () => {
  for (const a of DTYPES)
    for (const b of [...DTYPES, 'float16'])
      expect(np.resultType(a, np.zeros(1, { dtype: b }))).toBe(
        np.concatenate([np.zeros(1, { dtype: a }), np.zeros(1, { dtype: b })]).dtype,
      );
  expect([
    np.resultType('float32', 2.5),
    np.resultType('datetime64[M]', 'datetime64[W]'),
    np.resultType('float16', 'int16'),
  ]).toEqual(['float32', 'datetime64[D]', 'float32']);
});
