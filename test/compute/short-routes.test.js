// Small calls that skip the general route.

const np = require('ndfold');
const { expectError } = require('../support/helpers.js');

test('a number is rounded to the dtype of the array beside it', () => {
  const tenth = (dtype) => np.array([0.1], { dtype });
  for (const dtype of ['float16', 'float32', 'float64'])
    expect([np.equal(tenth(dtype), 0.1).tolist(), np.subtract(tenth(dtype), 0.1).tolist()]).toEqual([
      [true],
      [0],
    ]);
  expect(
    np
      .add(BigUint64Array.of(1n), 0)
      .add(2 ** 63)
      .tolist(),
  ).toEqual([2n ** 63n + 1n]);
  expect(np.logicalAnd(np.array([0, 3]), NaN).tolist()).toEqual([false, true]);
});

test('a number that the dtype cannot hold is compared exactly, and refused in arithmetic', () => {
  const a = np.array([0, 44, 255], { dtype: 'uint8' });
  expect(np.greater(a, 44).tolist()).toEqual([false, false, true]);
  expect(np.equal(a, 300).tolist()).toEqual([false, false, false]);
  expect(np.greater(a, -1).tolist()).toEqual([true, true, true]);
  expectError(() => np.add(a, 300), 'OverflowError', /fits uint8/);
});

test('a mask keeps its elements when later results take the room that it left', () => {
  const a = np.arange(100);
  const kept = [0, 1, 50, 100].map((count) => [a.mask(a.less(count)), np.full(100, -1)][0]);
  expect(kept.map((each) => [...each.data])).toEqual(
    [0, 1, 50, 100].map((length) => Array.from({ length }, (_, i) => i)),
  );
});

test.each(['bool', 'int8', 'uint8', 'int16', 'uint16', 'float16', 'uint32', 'float64'])(
  'sort of %s, on both sides of each threshold',
  (dtype) => {
    for (const length of [1, 511, 512, 4096, 4097]) {
      const a = np
        .array(
          Array.from({ length }, (_, i) => (i * 7919) % 251),
          { dtype: 'int32' },
        )
        .astype(dtype);
      const wanted = a.tolist().sort((x, y) => x - y);
      expect(np.sort(a).tolist().join()).toBe(wanted.join());
      expect(np.sort(a, { descending: true }).tolist().join()).toBe(wanted.reverse().join());
    }
  },
);

test('a fold along one axis checks the axis, and heeds any other option', () => {
  const a = np.array(
    [
      [1, 2, 6],
      [3, 6, 0],
    ],
    { dtype: 'int8' },
  );
  expect([a.sum(-2).tolist(), a.mean(1).tolist(), a.argmax(0).tolist()]).toEqual([
    [4n, 8n, 6n],
    [3, 3],
    [1n, 1n, 0n],
  ]);
  expect(a.max({ axis: 1, keepdims: true }).tolist()).toEqual([[6], [6]]);
  for (const axis of [2, -3]) expectError(() => a.mean(axis), 'AxisError', /from -2 to 1/);
  expectError(() => a.sum(0.5), 'TypeError', /whole number/);
});

test('a mean of float32 is rounded to float32', () => {
  const a = np.array([1, 0, 0], { dtype: 'float32' });
  expect([a.mean(), a.mean(0).item()]).toEqual([Math.fround(1 / 3), Math.fround(1 / 3)]);
});
