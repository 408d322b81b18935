const np = require('ndfold');
const { expectError } = require('../support/helpers.js');

test('a lone JS scalar is weak beside an array', () => {
  const bytes = Uint8Array.of(200);
  const results = [
    np.add(bytes, 100),
    np.add(bytes, 1n),
    np.add(bytes, 0.5),
    np.add(Float32Array.of(1), 0.1),
    np.add([true], 1),
    np.add(bytes, [1]),
    np.append(bytes, 5),
  ];
  expect(results.map(({ dtype }) => dtype)).toEqual([
    'uint8',
    'uint8',
    'float64',
    'float32',
    'int64',
    'float64',
    'uint8',
  ]);
  expectError(() => np.add(bytes, 300), 'OverflowError', /^add: x2: .*fits uint8/);
  expectError(() => np.where([true], bytes, -1), 'OverflowError', /y: .*fits uint8/);
});

test('JS scalars alone give a JS scalar', () => {
  expect([
    np.sqrt(4),
    np.add(1n, 2n),
    np.less(1, 2),
    np.where(false, 1, 2),
    np.add(np.array(1), 2).shape,
  ]).toEqual([2, 3n, true, 2, []]);
});

test('a ufunc with where and no out is zero where masked', () => {
  np.full(5000, 7).dispose();
  expect(np.add(np.ones(5000), 1, { where: np.less(np.arange(5000), 1) }).sum()).toBe(2);
});

test('a ufunc reads an overlapping input as it was', () => {
  const a = np.arange(10_000);
  np.subtract(a.slice('1:'), a.slice(':-1'), { out: a.slice('1:') });
  np.add(a, a.slice('1:2'), { out: a });
  expect([a.get(0), a.slice('1:').min(), a.max()]).toEqual([1, 2, 2]);
});
