const np = require('ndfold');

test('has the shape, dtype and order of its argument', () => {
  const made = np.emptyLike(np.ones([2, 3], { dtype: 'int16' }).T);
  expect([made.shape, made.strides, made.dtype]).toEqual([[3, 2], [1, 3], 'int16']);
});
