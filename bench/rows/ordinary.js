// The lines between the heavy calls. They run in one process, so V8 has met many dtypes and shapes.

const { label, mask, positions, values } = require('../harness/data.js');

const pair =
  (shape, dtype, other = dtype) =>
  () => ({ a: values(shape, dtype), b: values(shape, other), o: values(shape, dtype) });
const row = (name, make, js, numpy = js) => ({ name, make, js, numpy, rtol: 1e-6 });
const picked = (size) => () => ({
  a: values(size),
  b: values(size),
  m: mask(size, 0.5),
  at: positions(size, size),
});

module.exports = [
  row('add, 5 float64', pair(5), 'np.add(a, b)', 'a + b'),
  row('multiply, 30 float32 by a scalar', pair(30, 'float32'), 'np.multiply(a, 2.5)', 'a * 2.5'),
  row('add, 100 float64', pair(100), 'np.add(a, b)', 'a + b'),
  row('subtract, 200 int32 less a scalar', pair(200, 'int32'), 'np.subtract(a, 3)', 'a - 3'),
  row('add, 100 int16 and float64', pair(100, 'int16', 'float64'), 'np.add(a, b)', 'a + b'),
  row('greater, 100 and a scalar', pair(100), 'np.greater(a, 0.5)', 'a > 0.5'),
  row('sqrt, 50', pair(50), 'np.sqrt(a)'),
  row(
    'subtract, 20×5 less a row',
    () => ({ a: values([20, 5]), b: values(5) }),
    'np.subtract(a, b)',
    'a - b',
  ),
  row('add, 1e3', pair(1e3), 'np.add(a, b)', 'a + b'),
  row('multiply, 1e3 by a scalar', pair(1e3), 'np.multiply(a, 2.5)', 'a * 2.5'),
  ...[1e4, 1e5, 1e6].flatMap((size) => [
    row(`add, ${label(size)}`, pair(size), 'np.add(a, b)', 'a + b'),
    row(`add with out, ${label(size)}`, pair(size), 'np.add(a, b, { out: o })', 'np.add(a, b, out=o)'),
    row(
      `(a - 50) * b + a, ${label(size)}`,
      pair(size),
      'np.add(np.multiply(np.subtract(a, 50), b), a)',
      '(a - 50) * b + a',
    ),
  ]),
  ...[100, 1e3].flatMap((size) => [
    row(`zeros, ${label(size)}`, () => ({}), `np.zeros(${size})`),
    row(`astype, ${label(size)}`, pair(size), "a.astype('float32')", 'a.astype(np.float32)'),
    row(`take, ${label(size)}`, picked(size), 'a.take(at)', 'a[at]'),
    row(`mask, ${label(size)}`, picked(size), 'a.mask(m)', 'a[m]'),
    row(`where, ${label(size)}`, picked(size), 'np.where(m, a, b)'),
    row(`concatenate, 2 of ${label(size)}`, pair(size), 'np.concatenate([a, b])'),
    row(`diff, ${label(size)}`, pair(size), 'np.diff(a)'),
  ]),
  row('sum, 20×5, axis 0', pair([20, 5]), 'a.sum(0)'),
  row('max, 20×5, axis 1', pair([20, 5]), 'np.max(a, { axis: 1 })', 'a.max(axis=1)'),
  row('mean, 20×5, axis 0', pair([20, 5]), 'a.mean(0)'),
  row('slice', pair(100), "a.slice('10:50')", 'a[10:50]'),
  row('slice of a matrix', pair([20, 5]), "a.slice('1:', 2)", 'a[1:, 2]'),
  row('reshape', pair(100), 'a.reshape([20, 5])', 'a.reshape(20, 5)'),
  row('T', pair([20, 5]), 'a.T'),
  row('tolist, 1e3', pair(1e3), 'a.tolist()'),
  row('tolist, 1e5', pair(1e5), 'a.tolist()'),
  row('array of a list of 8', () => ({ list: values(8).tolist() }), 'np.array(list)'),
  row(
    'a mixed program of 12 calls',
    () => ({ a: values(60), f: values(60, 'float32'), k: values(60, 'int32'), t: values([12, 5]) }),
    "np.sum(np.where(np.less(k, 50), np.multiply(a, f), np.abs(np.subtract(k, 7)))) + np.add(t.sum(0), a.slice(':5')).max() + np.diff(a).mean()",
    'np.where(k < 50, a * f, np.abs(k - 7)).sum() + (t.sum(0) + a[:5]).max() + np.diff(a).mean()',
  ),
];
