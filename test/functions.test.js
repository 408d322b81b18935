// What the comparison with NumPy cannot show: JS-only forms, and the deliberate differences.

const np = require('ndfold');
const { assertArrayEqual } = require('ndfold/testing');
const { onEveryRuntime } = require('./support/addon.js');
const { expectError } = require('./support/helpers.js');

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

test('64-bit integers compare, search and bin exactly', () => {
  const big = 2n ** 62n;
  const odd = BigInt64Array.of(big, big + 1n, big + 2n);
  expect(np.less(odd, BigUint64Array.of(big + 1n)).tolist()).toEqual([true, false, false]);
  expect([
    np.greater(odd, -(2n ** 90n)).all(),
    np.equal(BigUint64Array.of(2n ** 64n - 1n), Int8Array.of(-1)).any(),
  ]).toEqual([true, false]);
  expect([
    np.searchsorted(odd, 2 ** 62, { side: 'right' }),
    np.searchsorted(odd, BigUint64Array.of(big + 1n)).item(),
    np.searchsorted(odd, 2n ** 64n),
  ]).toEqual([1, 1n, 3]);
  expect(np.setdiff1d(odd, [2 ** 62, 0.5]).tolist()).toEqual([big + 1n, big + 2n]);
  expect(np.histogram(odd, { bins: [big, big + 1n, big + 9n] })[0].tolist()).toEqual([1n, 2n]);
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

test('min and max need initial with where, or with nothing to reduce', () => {
  expectError(() => np.min([]), 'ValueError', /at least one element/);
  expectError(() => np.max([1], { where: [true] }), 'ValueError', /needs 'initial'/);
  expect([np.min([], { initial: 4 }), np.max([1, 9], { where: [true, false], initial: 0 })]).toEqual([4, 1]);
});

test('nanargmin never points at NaN', () => {
  expect(np.nanargmin([NaN, Infinity])).toBe(1);
  expectError(
    () =>
      np.nanargmin(
        [
          [1, NaN],
          [2, NaN],
        ],
        0,
      ),
    'ValueError',
    /all NaN/,
  );
});

test('concatenate: out, casting and lists', () => {
  const buffer = np.arange(4);
  expect(np.concatenate([buffer.slice('2:'), buffer.slice(':2')], { out: buffer }).tolist()).toEqual([
    2, 3, 0, 1,
  ]);
  expect(np.concatenate(np.ones([2, 1, 2]), 1).shape).toEqual([1, 4]);
  expect(np.concatenate([[1.5]], { dtype: 'int8', casting: 'unsafe' }).tolist()).toEqual([1]);
  expectError(
    () => np.concatenate([[1]], { out: np.zeros(1), dtype: 'float64' }),
    'TypeError',
    /either it or out/,
  );
  expectError(() => np.concatenate([[1.5]], { dtype: 'int8' }), 'TypeError', /same_kind/);
  expectError(() => np.concatenate([[1], ['x']]), 'TypeError', /arrays\[1\]\[0\]/);
  expectError(() => np.concatenate([]), 'ValueError', /at least one array/);
});

test('optional arguments', () => {
  expect(np.searchsorted([30, 10, 20], [15, 30], { sorter: [1, 2, 0] }).tolist()).toEqual([1n, 2n]);
  expect(np.setdiff1d([3, 1, 2], [1], { assumeUnique: true }).tolist()).toEqual([3, 2]);
  expect([np.var([1, 3], { correction: 1 }), np.var([1, 3], { mean: 0 })]).toEqual([2, 5]);
  expect(np.diff(Int8Array.of(1, 4), { prepend: 0 })).toEqual(np.array([1, 3], { dtype: 'int8' }));
  expect([...np.take([5, 6], [1, 1], { out: new Float64Array(2) })]).toEqual([6, 6]);
});

test("histogram's narrow integer weights do not wrap", () => {
  expect(np.histogram([0, 0], { bins: 1, weights: Uint8Array.of(200, 200) })[0].tolist()).toEqual([400n]);
});

test('sort and median cope with runs, ties and NaN', () => {
  np.random.seed(9);
  const patterns = [
    np.arange(70_001),
    np.flip(np.arange(70_000)),
    np.zeros(70_000),
    np.random.randint(0, 3, 70_000).astype('float64'),
    np.cumprod(np.full(70_000, -1.01)),
  ];
  for (const a of patterns) {
    const inOrder = a.toTypedArray().sort();
    expect(np.all(np.equal(np.sort(a), inOrder))).toBe(true);
    expect(np.median(a)).toBe((inOrder[(a.size - 1) >> 1] + inOrder[a.size >> 1]) / 2);
  }
  expect([np.sort([NaN, 1, -Infinity]).tolist(), np.median([1, NaN])]).toEqual([[-Infinity, 1, NaN], NaN]);
});

test("random continues NumPy's stream from call to call", () => {
  np.random.seed(42);
  expect(np.random.rand()).toBe(0.3745401188473625);
  expect(np.random.normal(0, 1, 1).item()).toBeCloseTo(-1.1118801180469204, 14);
  expect(np.random.normal()).toBeCloseTo(0.3189021846893834, 14);
  np.random.seed(42);
  expect([np.random.randint(10), np.random.randint(0, 10, 3).tolist()]).toEqual([6n, [3n, 7n, 4n]]);
  expectError(() => np.random.seed(-1), 'ValueError', /from 0 to 2\^32 - 1/);
  np.random.seed();
  const first = np.random.rand();
  np.random.seed();
  expect(np.random.rand()).not.toBe(first);
});

test('a sort that threads share is in order, and stable', () => {
  np.random.seed(5);
  for (const a of [
    np.random.normal(0, 1e3, 150_001),
    np.random.randint(-40, 40, 150_001, { dtype: 'int16' }),
    np.random.randint(0, 2 ** 20, 150_001),
  ]) {
    const expected = a.toTypedArray().sort();
    const firsts = new Map(Array.from(a.data, (value, i) => [value, BigInt(i)]).reverse());
    onEveryRuntime(() => {
      assertArrayEqual(np.sort(a), expected);
      const [values, index] = np.unique(a, { returnIndex: true });
      assertArrayEqual(
        index,
        values.tolist().map((value) => firsts.get(value)),
      );
    });
  }
});

test('randint draws the same for one bound as for an array of it', () => {
  const drawn = [600, np.full(3000, 600)].map((high) => {
    np.random.seed(6);
    return [np.random.randint(0, high, 3000).tolist(), np.random.rand()];
  });
  expect(drawn[0]).toEqual(drawn[1]);
});

test('narrow parts are joined as their transposes are', () => {
  const table = np.arange(30_000 * 24, { dtype: 'int32' }).reshape([30_000, 12, 2]);
  const columns = ['0:1', '1:4', '4:4', '11:8:-1', '5:6', '6:8', '0:12:5', '7:8', '2:3'];
  for (const count of [1, 2, 4, 5, 9]) {
    const parts = columns.slice(0, count).map((range) => table.slice('::-1', range));
    const swap = (a) => a.transpose([1, 0, 2]);
    const expected = swap(np.concatenate(parts.map(swap), 0));
    onEveryRuntime(() => assertArrayEqual(np.concatenate(parts, 1), expected, { strict: true }));
  }
});

test('a sum along an axis of length 1 adds its one term to the initial value', () => {
  expect(np.sum([[-0], [2.5]], 1).tolist()).toEqual([0, 2.5]);
  expect(np.sum([[-0], [2.5]], { axis: 1, initial: -0 }).tolist()).toEqual([-0, 2.5]);
  expect(np.sum(np.array([[200]], { dtype: 'uint8' }), { axis: 0, initial: 100 }).tolist()).toEqual([300n]);
});

test('long ranges and fills have every element', () => {
  const count = 300_001;
  for (const [dtype, Storage] of Object.entries({
    int32: Int32Array,
    float32: Float32Array,
    float64: Float64Array,
  })) {
    onEveryRuntime(() => {
      const odd = Storage.from({ length: count }, (_, i) => 1 + 2 * i);
      expect(np.all(np.equal(np.arange(1, 2 * count, 2, { dtype }), odd))).toBe(true);
      expect(np.full(count, 7, { dtype }).data.every((value) => value === 7)).toBe(true);
    });
  }
});

test('single columns are interleaved', () => {
  for (const dtype of ['uint8', 'int16', 'float32', 'float64']) {
    const table = np
      .arange(100_003 * 5, { dtype: 'int32' })
      .astype(dtype)
      .reshape([5, 100_003]);
    for (const count of [1, 2, 3, 4, 5]) {
      const rows = table.slice(`:${count}`);
      onEveryRuntime(() => expect(np.all(np.equal(np.columnStack([...rows]), rows.T))).toBe(true));
    }
  }
});
