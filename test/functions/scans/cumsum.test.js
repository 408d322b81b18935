const fc = require('fast-check');
const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { scanCall } = require('../../numpy/makers-folding.js');
const { expectError } = require('../../support/helpers.js');

test('with no axis it flattens in C order, whatever the layout', () => {
  expect(
    np
      .cumsum(
        np.array([
          [1, 2],
          [3, 4],
        ]).T,
      )
      .tolist(),
  ).toEqual([1, 4, 6, 10]);
  expect([np.cumsum(5).tolist(), np.cumsum(5, -1).tolist()]).toEqual([[5], [5]]);
});

test('int32 widens', () => {
  expect(np.cumsum(Int32Array.of(2 ** 31 - 1, 1)).tolist()).toEqual([2147483647n, 2147483648n]);
});

test('in place, and into a slice of a larger buffer', () => {
  const a = np.ones([3, 2]);
  expect(np.cumsum(a, { axis: 0, out: a })).toBe(a);
  expect(a.tolist()).toEqual([
    [1, 1],
    [2, 2],
    [3, 3],
  ]);
  const buffer = new Float64Array(5).fill(-1);
  np.cumsum([1, 2, 3], { out: buffer.subarray(1, 4) });
  expect([...buffer]).toEqual([-1, 1, 3, 6, -1]);
});

test('any overlap acts as if the input had been copied', () => {
  const view = fc.record({
    offset: fc.integer({ min: 9000, max: 9020 }),
    stride: fc.constantFrom(1, -1, 2, -2),
  });
  fc.assert(
    fc.property(fc.constantFrom(1, 9, 4100), view, view, (length, from, to) => {
      const data = np.arange(18_000).data;
      const [a, out] = [from, to].map(
        ({ offset, stride }) => new np.NDArray(data, { shape: [length], strides: [stride], offset }),
      );
      const expected = np.cumsum(a.copy());
      return np.all(np.equal(np.cumsum(a, { out }), expected));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('two SharedArrayBuffer objects over one memory are seen to overlap', () => {
  const first = new Float64Array(new SharedArrayBuffer(8 * 5001)).fill(1);
  const second = new Float64Array(structuredClone(first.buffer));
  np.cumsum(first.subarray(0, 5000), { out: second.subarray(1) });
  expect(first[5000]).toBe(5000);
});

test('cumulativeSum needs an axis above 1-D, and includeInitial makes it one longer', () => {
  expect(np.cumulativeSum([1, 2], { includeInitial: true }).tolist()).toEqual([0, 1, 3]);
  expect(np.cumulativeProd([[2, 3]], { axis: 1, includeInitial: true }).tolist()).toEqual([[1, 2, 6]]);
  expectError(() => np.cumulativeSum([[1]]), 'ValueError', /axis: expected one for a 2-d array/);
});

test('out must be writable, with an element for each index', () => {
  expectError(
    () => np.cumsum([1, 2], { out: np.broadcastTo([0], [2]) }),
    'ValueError',
    /out: expected a writable array/,
  );
  expectError(
    () => np.cumsum([1, 2], { out: new np.NDArray(new Float64Array(1), { shape: [2], strides: [0] }) }),
    'ValueError',
    /overlapping strides/,
  );
  expectError(
    () => np.cumsum([1, 2], { out: [0, 0] }),
    'TypeError',
    /out: expected an NDArray or a typed array/,
  );
});

comparedWithNumpy('cumsum', scanCall());
