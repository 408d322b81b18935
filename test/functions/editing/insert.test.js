const fc = require('fast-check');
const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, narrower, scalar } = require('../../numpy/draw.js');
const { alongAxis, editedPositions } = require('../../numpy/makers.js');
const { onEveryRuntime } = require('../../support/addon.js');
const { DTYPES, elementsOf } = require('../../support/arrays.js');
const { expectError } = require('../../support/helpers.js');
const { assertArrayEqual } = require('ndfold/testing');

const SQUARE = [
  [1, 2],
  [3, 4],
];

test("a bare position moves the values' first axis, and a list of one does not", () => {
  expect(np.insert(SQUARE, 1, [7, 8], 1).tolist()).toEqual([
    [1, 7, 2],
    [3, 8, 4],
  ]);
  expect(np.insert(SQUARE, [1], [7, 8], 1).tolist()).toEqual([
    [1, 7, 8, 2],
    [3, 7, 8, 4],
  ]);
});

test("ties keep their order, and the caller's indices are not changed", () => {
  const positions = BigInt64Array.of(2n, -3n, 2n);
  expect(np.insert([1, 2, 3], positions, [7, 8, 9]).tolist()).toEqual([8, 1, 2, 7, 9, 3]);
  expect([...positions]).toEqual([2n, -3n, 2n]);
});

test.each([
  ['0::2'],
  [':99:2'],
  [[true, false, true]],
  [Uint8Array.of(0, 2)],
  [Int8Array.of(-3, -1)],
  [BigUint64Array.of(0n, 2n)],
  [[0n, 2]],
  [Float32Array.of(0, 2)],
])('obj as %s', (obj) => {
  expect(np.insert([1, 2, 3], obj, 0).tolist()).toEqual([0, 1, 2, 0, 3]);
});

test('int8 positions work on an axis longer than they can count', () => {
  expect(np.insert(np.zeros(300), Int8Array.of(-1, -2), 1).slice('-4:').tolist()).toEqual([1, 0, 1, 0]);
});

test('no positions give a copy', () => {
  const data = Float64Array.of(1, 2);
  const result = np.insert(data, [], 9);
  expect([result.tolist(), result.data.buffer === data.buffer]).toEqual([[1, 2], false]);
});

test('positions lie in [-N, N]', () => {
  expect(np.insert([1], [-1, 1], 0).tolist()).toEqual([0, 1, 0]);
  for (const obj of [4, -4, [0, -4], [0, 4], 2n ** 70n])
    expectError(
      () => np.insert([1, 2, 3], obj, 0),
      'IndexError',
      /^insert: obj: expected an index from -3 to 3 along axis 0/,
    );
  expectError(
    () => np.insert([1], BigUint64Array.of(2n ** 64n - 1n), 0),
    'IndexError',
    /18446744073709551615n/,
  );
  expectError(() => np.insert([1], [0, 0.5], 0), 'TypeError', /whole numbers, got 0.5/);
  expectError(() => np.insert([1], [[0]], 0), 'ValueError', /1-D/);
  expectError(() => np.insert([1], '1', 0), 'ValueError', /a slice such as/);
});

test('JS values must fit, and arrays are cast unchecked', () => {
  const bytes = Uint8Array.of(1);
  expect(np.insert(Int8Array.of(0), 0, [1.9, -1.9]).tolist()).toEqual([1, -1, 0]);
  expect(np.insert(bytes, 0, Int32Array.of(300)).tolist()).toEqual([44, 1]);
  expect(np.insert(BigUint64Array.of(0n), 0, 2n ** 64n - 1n).get(0)).toBe(2n ** 64n - 1n);
  expectError(
    () => np.insert(bytes, 0, [1, 300]),
    'OverflowError',
    /values\[1\]: expected a value that fits uint8, got 300/,
  );
  expectError(() => np.insert(bytes, 0, NaN), 'ValueError', /got NaN/);
});

test('out may overlap the array and the values, or have a wider dtype', () => {
  const buffer = Float64Array.of(1, 2, 3, 9);
  expect(np.insert(buffer.subarray(0, 3), 0, buffer.subarray(3), { out: buffer })).toBe(buffer);
  expect([...buffer]).toEqual([9, 1, 2, 3]);
  expect([...np.insert(Int8Array.of(1), 1, 2.5, { out: new Float32Array(2) })]).toEqual([1, 2]);
  expectError(() => np.insert([1, 2], [0, 9], 5, { out: buffer }), 'IndexError', /got 9/);
  expectError(
    () => np.insert([1.5], 0, 5, { out: new Int8Array(2) }),
    'TypeError',
    /cannot cast float64 to int8/,
  );
  expect([...buffer]).toEqual([9, 1, 2, 3]);
});

test('delete undoes insert', () => {
  const cases = fc
    .integer({ min: 0, max: 40 })
    .chain((length) =>
      fc.tuple(fc.constant(length), fc.array(fc.integer({ min: 0, max: length })), fc.constantFrom(0, 1, 2)),
    );
  fc.assert(
    fc.property(cases, ([length, positions, axis]) => {
      const a = np.moveaxis(np.arange(1, 6 * length + 1).reshape([length, 2, 3]), 0, axis);
      const slots = positions.toSorted((x, y) => x - y).map((position, rank) => position + rank);
      const grown = np.insert(a, positions, 0, axis);
      expect([np.delete(grown, slots, axis).tolist(), np.any(np.take(grown, slots, axis))]).toEqual([
        a.tolist(),
        false,
      ]);
    }),
    { seed: 2 },
  );
});

test('many positions in a large strided array land as a plain loop puts them', () => {
  np.random.seed(3);
  const a = np.arange(300_000, { dtype: 'int32' }).reshape([500, 600]).T;
  const positions = np.random.randint(0, a.size + 1, 40_000, { dtype: 'int32' }).data;
  const before = Array.from({ length: a.size + 1 }, () => []);
  positions.forEach((position, i) => before[position].push(-i - 1));
  const expected = Int32Array.from(
    [...a.toTypedArray(), undefined].flatMap((value, i) => [...before[i], value]).slice(0, -1),
  );
  onEveryRuntime(() =>
    expect(np.all(np.equal(np.insert(a, positions, np.arange(-1, -40_001, -1)), expected))).toBe(true),
  );
});

test('delete takes [-N, N), collapses duplicates, and wants a mask of length N', () => {
  expect(np.delete([1, 2, 3], [0, -3, 0]).tolist()).toEqual([2, 3]);
  expectError(() => np.delete([1, 2, 3], 3), 'IndexError', /from -3 to 2/);
  expectError(() => np.delete([1, 2, 3], [true]), 'ValueError', /a mask of shape \[3\]/);
});

test('a few positions in a large array that must be flattened land as they do in its copy', () => {
  for (const dtype of ['uint8', 'float64']) {
    const whole = np.arange(630_000, { dtype: 'int32' }).astype(dtype);
    for (const a of [
      whole.reshape([900, 700]).T,
      whole.reshape([70, 90, 100]).transpose([2, 0, 1]).slice('::-1'),
    ]) {
      const args = [
        [0, 33_333, 33_333, 400_001, a.size],
        [1, 2, 3, 4, 5],
      ];
      onEveryRuntime(() => {
        assertArrayEqual(np.insert(a, ...args), np.insert(a.flatten(), ...args));
        assertArrayEqual(np.delete(a, [0, 77_777, -1]), np.delete(a.flatten(), [0, 77_777, -1]));
      });
    }
  }
});

test('one value goes into a short run as a list of one does', () => {
  for (const dtype of DTYPES) {
    const a = np.arange(9).astype(dtype);
    for (const run of [a, a.slice('2:7'), a.slice('3:3'), a.slice('1:').reshape([2, 4])])
      for (let at = -run.size; at <= run.size; at++)
        assertArrayEqual(np.insert(run, at, 1.5), np.insert(run, [at], [1.5]), { strict: true });
  }
});

test('one value goes into a long packed array as a list of one does, on each axis', () => {
  for (const dtype of ['bool', 'int16', 'uint64', 'float64']) {
    const whole = np.arange(1, 1_000_002, { dtype: 'int32' }).astype(dtype);
    for (const shape of [[1025], [1e6], [333_333, 3], [1, 70_001, 2], [3, 4096], [3, 4097]]) {
      const size = shape.reduce((a, b) => a * b);
      const a = whole.slice(`1:${size + 1}`).reshape(shape);
      shape.forEach((length, axis) => {
        for (const at of [0, length >> 1, -1, length]) {
          const expected = np.insert(a, [at], [0], axis);
          onEveryRuntime(() => expect(np.all(np.equal(np.insert(a, at, 0, axis), expected))).toBe(true));
          expect(np.insert(a, at, 0, axis).shape).toEqual(expected.shape);
        }
      });
    }
  }
});

test("a typed array's subclass is read without calling its constructor", () => {
  class Counted extends Float64Array {
    constructor(length) {
      super(length);
      for (let i = 0; i < length; i++) this[i] = i;
    }
  }
  const run = np.asarray(new Counted(6)).slice('2:5');
  expect(np.insert(run, 1, -1).tolist()).toEqual([2, -1, 3, 4]);
});

test('runs of every length between positions are copied whole', () => {
  for (const dtype of ['uint8', 'float64']) {
    const positions = [0];
    for (const run of [...Array(300).keys(), 2047, 2048, 2049, 16_383, 16_384, 16_385, 1])
      positions.push(positions.at(-1) + run);
    const a = np.arange(positions.at(-1), { dtype: 'int32' }).astype(dtype);
    const added = new Set(positions.map((position, i) => position + i));
    onEveryRuntime(() => {
      const { data } = np.insert(a, positions, 7);
      expect(data.filter((_, i) => added.has(i)).every((value) => value === 7)).toBe(true);
      expect(
        np.all(
          np.equal(
            data.filter((_, i) => !added.has(i)),
            a,
          ),
        ),
      ).toBe(true);
    });
  }
});

test.each([40, 4000])('delete at %i unsorted positions of 5000 leaves what a filter does', (count) => {
  np.random.seed(count);
  const a = np.arange(5000);
  const positions = np.random.randint(-5000, 5000, count, { dtype: 'int32' }).tolist();
  const gone = new Set(positions.map((position) => (position + 5000) % 5000));
  onEveryRuntime(() =>
    expect(np.delete(a, positions).tolist()).toEqual(a.tolist().filter((i) => !gone.has(i))),
  );
  for (const bad of [5000, -5001])
    expectError(() => np.delete(a, [...positions, bad]), 'IndexError', new RegExp(`-5000 to 4999.*${bad}`));
});

function countOf(obj, length) {
  if (typeof obj === 'string') return np.broadcastTo(0, [length]).slice(obj).size;
  return obj.dtype === 'bool' ? elementsOf(obj).filter(Boolean).length : (obj.size ?? obj.length ?? 1);
}

comparedWithNumpy('insert', (rng) => {
  const [arr, options, axis, shape] = alongAxis(rng);
  const obj = editedPositions(rng, shape[axis], shape[axis]);
  const count = countOf(obj, shape[axis]);
  const slot = shape.with(axis, count === 1 ? rng.int(0, 3) : count);
  const given = typeof obj === 'number' ? [slot[axis], ...slot.toSpliced(axis, 1)] : slot;
  const sameDType = rng.chance(0.6);
  // Which of two faults is reported is no promise, so a value that may not fit gets a sound position.
  const lone = () => (typeof obj === 'string' ? rng.pick([scalar(rng), NaN]) : rng.pick([0, 7, 2.5, true]));
  const values = rng.chance(0.3)
    ? lone()
    : anyArray(rng, {
        shape: narrower(rng, given),
        ...(sameDType ? { dtype: arr.dtype } : { flavour: 'small' }),
      });
  return [[arr, obj, values], options];
});

test('a bad position is named before values that do not fit', () => {
  expectError(() => np.insert([1], [0, 5], [7, 8, 9]), 'IndexError', /obj/);
  expectError(() => np.insert([1], [0, 1], [7, 8, 9]), 'ValueError', /values/);
});
