const vm = require('node:vm');
const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { TOTAL, reductionCall } = require('../../numpy/makers-folding.js');
const { expectError } = require('../../support/helpers.js');

const sales = () =>
  np.array([
    [100, 200, 150],
    [120, 180, 160],
  ]);

test("the call's form decides between a scalar and an array", () => {
  expect([
    np.sum(sales()),
    np.sum(sales(), null),
    np.sum(sales(), { axis: undefined, keepdims: false }),
  ]).toEqual([910, 910, 910]);
  expect(np.sum(sales(), [0, 1]).shape).toEqual([]);
  expect(np.sum([1, 2], 0).item()).toBe(3);
  expect(np.sum(sales(), { keepdims: true }).tolist()).toEqual([[910]]);
  const out = new Float64Array(3);
  expect(np.sum(sales(), { axis: 0, out })).toBe(out);
  expect([...out]).toEqual([220, 380, 310]);
});

test('the function, the method and add.reduce agree, and add.reduce defaults to axis 0', () => {
  expect([sales().sum(), np.add.reduce(sales(), { axis: null })]).toEqual([910, 910]);
  expect(np.add.reduce(sales()).tolist()).toEqual(sales().sum(0).tolist());
});

test('any array argument is read', () => {
  const shared = new Int16Array(new SharedArrayBuffer(4)).fill(3);
  expect(
    [
      Buffer.from([255, 255]),
      new Uint8ClampedArray([1, 2]),
      shared,
      vm.runInNewContext('new Int8Array([1, -5])'),
    ].map((a) => np.sum(a)),
  ).toEqual([510n, 3n, 6n, -4n]);
  expect([
    np.sum(vm.runInNewContext('[[1], [2]]')),
    np.sum([Float32Array.of(1, 2), [3, 4]]),
    np.sum(5),
    np.sum([]),
    np.sum([true, true]),
  ]).toEqual([3, 10, 5, 0, 2n]);
});

test('integers widen, wrap, and never pass through a double', () => {
  expect(np.sum(new Int32Array([2 ** 31 - 1, 1]))).toBe(2147483648n);
  expect(np.sum([2n ** 63n - 1n, 1n])).toBe(-(2n ** 63n));
  expect(np.sum(BigUint64Array.of(2n ** 62n, 1n), { out: np.zeros([], { dtype: 'int64' }) }).item()).toBe(
    2n ** 62n + 1n,
  );
  expect(np.sum([2n ** 53n + 1n, 1], { dtype: 'int64' })).toBe(2n ** 53n + 2n);
  expect(np.cumsum([2n ** 63n, 1], { dtype: 'uint64' }).get(1)).toBe(2n ** 63n + 1n);
  expect(np.sum([2n ** 62n, 1n], { initial: 2 })).toBe(2n ** 62n + 3n);
});

test('dtype casts each element first, and out alone casts at the end', () => {
  expect(np.sum([0.5, 0.7, 0.2, 1.5], { dtype: 'int32' })).toBe(1);
  expect(np.sum([1, -1], { dtype: 'bool' })).toBe(true);
  for (const count of [3, 30_001])
    expect(np.sum(np.full(count, 0.6), { out: np.zeros([], { dtype: 'int32' }) }).item()).toBe(
      Math.trunc(count * 0.6),
    );
});

test('bool bytes other than 0 and 1 count once', () => {
  expect(new np.NDArray(Uint8Array.of(2, 0, 255), { dtype: 'bool' }).sum()).toBe(2n);
});

test('where leaves no trace of what it masks, and cannot enlarge the input', () => {
  expect(np.sum([1, NaN, Infinity, 2], { where: [true, false, false, true], initial: 10 })).toBe(13);
  expect(np.sum(sales(), { where: false })).toBe(0);
  expectError(
    () => np.sum([1, 2], { where: [[true], [true]] }),
    'ValueError',
    /^sum: where: .*broadcasts to \[2\], got \[2, 1\]/,
  );
  expectError(
    () => np.sum([1, 2], { where: [1, 0] }),
    'TypeError',
    /where: expected dtype bool, got float64/,
  );
});

test('axes', () => {
  expect(np.sum(Int8Array.of(1, 2), []).tolist()).toEqual([1n, 2n]);
  expect([np.sum(7, 0).item(), np.sum(7, -1).item()]).toEqual([7, 7]);
  expectError(() => np.sum(sales(), [0, -2]), 'ValueError', /no repeated axis/);
  expectError(
    () => np.sum(sales(), 2),
    'AxisError',
    /^sum: axis: expected an axis from -2 to 1 for a 2-d array, got 2$/,
  );
  expectError(() => np.sum(sales(), 0.5), 'TypeError', /axis: expected a whole number, got 0.5/);
});

test('negative zeros sum to +0, and a running total keeps them', () => {
  expect([np.sum([-0, -0]), np.sum(np.full([300, 2], -0), 0).get(0), np.cumsum([-0, -0]).get(1)]).toEqual([
    0, 0, -0,
  ]);
});

test('an out that overlaps the input acts as if the input had been copied', () => {
  const a = np.arange(6000).reshape([2000, 3]);
  const expected = a.sum(1).tolist();
  expect(np.sum(a, { axis: 1, out: a.ravel().slice('-2000:') }).tolist()).toEqual(expected);
});

test('options are checked by name, and a refused call writes nothing', () => {
  expectError(
    () => np.sum([1], { keepDims: true }),
    'TypeError',
    /^sum: unknown option 'keepDims'; did you mean 'keepdims'\?$/,
  );
  expectError(() => np.sum([1], 0, 'float32'), 'TypeError', /too many arguments/);
  expectError(() => np.sum(), 'TypeError', /missing argument 'a'/);
  expectError(() => np.sum([1], new Map()), 'TypeError', /options: expected an object of options/);
  const out = Int8Array.of(7, 7, 7);
  expectError(
    () => np.sum(sales(), { axis: 0, out, dtype: 'int8', initial: 300 }),
    'OverflowError',
    /initial: .* fits int8, got 300/,
  );
  expectError(() => np.sum(sales(), { axis: 1, out }), 'ValueError', /out: expected shape \[2\], got \[3\]/);
  expect([...out]).toEqual([7, 7, 7]);
});

test('errors have stable codes, and an AxisError is a ValueError and an IndexError', () => {
  const kinds = [np.ValueError, np.IndexError, np.AxisError, np.OverflowError];
  expect(kinds.map((Kind) => new Kind('x').code)).toEqual([
    'ERR_NDFOLD_VALUE',
    'ERR_NDFOLD_INDEX',
    'ERR_NDFOLD_AXIS',
    'ERR_NDFOLD_OVERFLOW',
  ]);
  expect(kinds.map((Kind) => new np.AxisError('x') instanceof Kind)).toEqual([true, true, true, false]);
  expect(kinds.map((Kind) => new np.ValueError('x') instanceof Kind)).toEqual([true, false, false, false]);
});

test('a sum along an axis of length 1 adds its one term to the initial value', () => {
  expect(np.sum([[-0], [2.5]], 1).tolist()).toEqual([0, 2.5]);
  expect(np.sum([[-0], [2.5]], { axis: 1, initial: -0 }).tolist()).toEqual([-0, 2.5]);
  expect(np.sum(np.array([[200]], { dtype: 'uint8' }), { axis: 0, initial: 100 }).tolist()).toEqual([300n]);
});

comparedWithNumpy('sum', reductionCall(TOTAL));
