const { inspect } = require('node:util');
const fc = require('fast-check');
const np = require('ndfold');
const { expectError } = require('../support/helpers.js');

const grid = () => np.arange(12).reshape([3, 4]);

describe('making', () => {
  test.each([
    [[1, 2], 'float64'],
    [[1n], 'int64'],
    [[true], 'bool'],
    [[true, 2n], 'int64'],
    [[1n, 2], 'float64'],
    [[2, true], 'float64'],
    [[], 'float64'],
    [[Int8Array.of(1), Uint8Array.of(1)], 'int16'],
    [[Int8Array.of(1), Uint16Array.of(1), Float32Array.of(1)], 'float32'],
    [[np.array(1n), true], 'int64'],
  ])('%p is %s', (values, dtype) => expect(np.array(values).dtype).toBe(dtype));

  test('array copies, and asarray only if it must', () => {
    const data = Float32Array.of(1, 2);
    const a = np.asarray(data);
    expect([
      a.data === data,
      np.asarray(a) === a,
      np.array(data).data === data,
      np.array(a).data === data,
    ]).toEqual([true, true, false, false]);
    expect(np.asarray(a, { dtype: 'int8' }).tolist()).toEqual([1, 2]);
    expect([np.array(grid().T).strides, np.asarray(grid().T, { order: 'C' }).strides]).toEqual([
      [1, 4],
      [3, 1],
    ]);
  });

  test('bad nesting gives the position', () => {
    expectError(
      () => np.array([[1, 2], [3]]),
      'ValueError',
      /^array: a\[1\]: expected a list of shape \[2\], got a list of 1; the nesting is ragged/,
    );
    expectError(() => np.array([1, [2]]), 'ValueError', /a\[1\]: .*ragged/);
    expectError(() => np.array([[1, 2], Int8Array.of(1)]), 'ValueError', /a\[1\]: .*got shape \[1\]/);
    expectError(
      () => np.array([[1, '2']]),
      'TypeError',
      /a\[0\]\[1\]: expected a number, bigint or boolean, got '2'/,
    );
    expectError(() => np.array([null]), 'TypeError', /a\[0\]: .*got null/);
    expectError(() => np.array(Object.assign([1], { 2: 3 })), 'TypeError', /a\[1\]: .*got a hole/);
    expectError(() => np.array([0n, 2n ** 63n]), 'OverflowError', /^array: a\[1\]: .*fits int64/);
    expectError(() => np.array('12'), 'TypeError', /got '12'/);
  });

  test('filled arrays', () => {
    expect([
      np.zeros([1, 2]).tolist(),
      np.ones(2, { dtype: 'bool' }).tolist(),
      np.full([2, 2], [1n, 2n]).tolist(),
    ]).toEqual([
      [[0, 0]],
      [true, true],
      [
        [1n, 2n],
        [1n, 2n],
      ],
    ]);
    expect([
      np.zerosLike(Int8Array.of(5)).dtype,
      np.onesLike(grid().T).strides,
      np.emptyLike(grid(), { shape: 2 }).shape,
    ]).toEqual(['int8', [1, 4], [2]]);
    expect(np.fullLike(Int8Array.of(5), 2.9).tolist()).toEqual([2]);
    expectError(() => np.zeros([2, -1]), 'ValueError', /no negative length/);
    expectError(() => np.zeros(2, { dtype: 'float' }), 'TypeError', /dtype: expected one of bool/);
  });

  test('empty never shows old memory', () => {
    np.full(50_000, 7).dispose();
    expect(np.any(np.empty(50_000))).toBe(false);
  });

  test('ranges and iterables', () => {
    expect([
      np.arange(3).tolist(),
      np.arange(5n, 0n, -2n).tolist(),
      np.arange(1, 2, { step: 0.5 }).tolist(),
    ]).toEqual([
      [0, 1, 2],
      [5n, 3n, 1n],
      [1, 1.5],
    ]);
    expect(np.arange(2n ** 62n, 2n ** 62n + 3n).get(-1)).toBe(2n ** 62n + 2n);
    expect(np.linspace(0, 1, 3).tolist()).toEqual([0, 0.5, 1]);
    expectError(() => np.arange(0, 1, 0), 'ValueError', /step/);
    expectError(() => np.arange(NaN), 'ValueError', /NaN steps/);
    function* naturals() {
      for (let i = 0; ; i++) yield i;
    }
    expect([
      np.fromiter(naturals(), 'int8', { count: 3 }).tolist(),
      np.fromiter(new Set([1n])).tolist(),
    ]).toEqual([[0, 1, 2], [1n]]);
    expect(np.fromiter(naturals(), 'int32', { count: 131_073 }).sum()).toBe(131_073n * 65_536n);
    expectError(() => np.fromiter([1], { count: 2 }), 'ValueError', /2 items, got 1/);
  });
});

describe('views', () => {
  test('slice', () => {
    expect(grid().slice('1:', '::-2').tolist()).toEqual([
      [7, 5],
      [11, 9],
    ]);
    expect(grid().slice('...', -1, null)).toMatchObject({ shape: [3, 1], offset: 3 });
    expect(grid().slice(1, 2).shape).toEqual([]);
    expectError(
      () => grid().slice(3),
      'IndexError',
      /^slice: items: expected an index from -3 to 2 along axis 0, got 3/,
    );
    expectError(() => grid().slice(0, 0, 0), 'IndexError', /at most 2/);
    expectError(() => grid().slice('::0'), 'ValueError', /step other than 0/);
  });

  test('a slice string means what it does in Python', () => {
    const bound = fc.option(fc.integer({ min: -9, max: 9 }), { nil: '' });
    fc.assert(
      fc.property(fc.nat(6), bound, bound, fc.constantFrom(1, 2, 99, -1, -3), (length, start, stop, step) => {
        const place = (value) => (value < 0 ? value + length : value);
        const inside = (i) =>
          (start === '' || (i - place(start)) * step >= 0) && (stop === '' || (place(stop) - i) * step > 0);
        const all = [...Array(length).keys()].filter(inside);
        expect(np.arange(length).slice(`${start}:${stop}:${step}`).tolist()).toEqual(
          (step < 0 ? all.reverse() : all).filter((_, i) => i % step === 0),
        );
      }),
      { seed: 7, numRuns: 500 },
    );
  });

  test('any text is a slice inside the array, or a ValueError', () => {
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...':::-+ 019e.', '99999999999999999999') }), (text) => {
        try {
          return np
            .arange(1, 6)
            .slice(text)
            .tolist()
            .every((value) => value >= 1 && value <= 5);
        } catch (error) {
          return error instanceof np.ValueError;
        }
      }),
      { seed: 8, numRuns: 2000 },
    );
  });

  test('they share memory, and reshape copies only if it must', () => {
    const a = grid();
    a.T.slice(1).fill(-1);
    expect(a.slice(':', 1).tolist()).toEqual([-1, -1, -1]);
    expect(
      [
        a.slice(':', '::2').reshape([6]),
        a.slice('::-1').reshape([3, 2, 2]),
        a.ravel(),
        a.T.reshape(-1),
        a.flatten(),
      ].map(({ data }) => data === a.data),
    ).toEqual([true, true, true, false, false]);
  });

  test('a broadcast view, and any view of it, is read-only', () => {
    const wide = np.broadcastTo([1, 2], [3, 2]);
    expect([wide.strides, wide.writable, wide.copy().writable]).toEqual([[0, 1], false, true]);
    for (const write of [() => wide.set([0, 0], 1), () => wide.slice(0).fill(1), () => wide.T.assign(1)])
      expectError(write, 'ValueError', /read-only/);
  });

  test('shape and strides cannot be changed', () => {
    expect(() => grid().shape.reverse()).toThrow(/read only/);
    const shape = [2];
    const a = np.zeros(shape);
    shape[0] = 9;
    expect(a.shape).toEqual([2]);
  });
});

describe('reading and writing', () => {
  test('elements', () => {
    const a = np.zeros([2, 2], { dtype: 'uint64' });
    a.set([-1, 0], 2n ** 64n - 1n);
    expect([a.get(1, -2), a.slice('1:', ':1').item(), np.array([true]).get(0)]).toEqual([
      2n ** 64n - 1n,
      2n ** 64n - 1n,
      true,
    ]);
    expectError(() => a.get(0), 'IndexError', /2 indices/);
    expectError(() => a.set([0, 0], -1), 'OverflowError', /fits uint64/);
    expectError(() => a.item(), 'ValueError', /one element/);
  });

  test('assign broadcasts, copes with overlap, and writes nothing if refused', () => {
    const a = np.arange(5, { dtype: 'int8' });
    a.slice('1:').assign(a.slice(':-1'));
    expectError(() => a.assign([9, 9, 9, 9, 999]), 'OverflowError', /values\[4\]/);
    expect([
      a.tolist(),
      grid()
        .assign([[1], [2], [3]])
        .get(2, 3),
    ]).toEqual([[0, 0, 1, 2, 3], 3]);
  });

  test('mask and take', () => {
    expect([grid().mask(np.greater(grid(), 9)).tolist(), grid().mask([false, true, false]).tolist()]).toEqual(
      [[10, 11], [[4, 5, 6, 7]]],
    );
    expect([grid().take(-1), grid().take([3, 0], { axis: 1 }).slice(0).tolist()]).toEqual([11, [3, 0]]);
    expectError(() => grid().mask([true]), 'IndexError', /leading lengths/);
  });

  test('conversions', () => {
    expect([...grid().T.slice(':2').toTypedArray()]).toEqual([0, 4, 8, 1, 5, 9]);
    expect([[...np.array([1n, 2n])], [...grid()].map((row) => row.sum())]).toEqual([
      [1n, 2n],
      [6, 22, 38],
    ]);
    expect(JSON.stringify({ a: np.array([[1n, 2n ** 60n]]) })).toBe('{"a":[[1,"1152921504606846976"]]}');
    expect(np.sum([1, 2], 0) * 2).toBe(6);
    expectError(() => grid() * 2, 'TypeError', /is not a number/);
    expect(grid()).not.toEqual(grid().fill(0));
  });
});

describe('dispose', () => {
  test('later use through any view is a clear error', () => {
    const a = np.ones(5000);
    const [view, { data }] = [a.slice('1:'), a];
    a.dispose();
    a[Symbol.dispose]();
    for (const use of [() => a.sum(), () => np.cumsum(view), () => view.get(0), () => np.sum(data)])
      expectError(use, 'TypeError', /disposed of/);
    expect(inspect(a)).toMatch(/memory is gone/);
  });

  test('memory is reused without showing through', () => {
    const old = np.full(5000, 7);
    old.dispose();
    expect([np.add(np.zeros(5000), 1).sum(), old.data.length]).toEqual([5000, 0]);
  });

  test("the user's own memory is left alone", () => {
    const data = Float64Array.of(1, 2);
    np.asarray(data).dispose();
    expect(np.sum(data)).toBe(3);
  });
});

test.each([
  [
    np.array([
      [1, 2.5],
      [-3, NaN],
    ]),
    'array([[ 1. ,  2.5],\n       [-3. ,  nan]])',
  ],
  [np.array([1e-5, 1234.5]), 'array([1.0000e-05, 1.2345e+03])'],
  [np.array([0.1], { dtype: 'float32' }), 'array([0.1], dtype=float32)'],
  [
    np.array([228.015625, 1e-5], { dtype: 'float32' }),
    'array([2.2801562e+02, 9.9999997e-06], dtype=float32)',
  ],
  [np.array([true, false]), 'array([ True, False])'],
  [np.zeros([0, 3]), 'array([], shape=(0, 3), dtype=float64)'],
  [np.arange(2000n), 'array([   0,    1,    2, ..., 1997, 1998, 1999], shape=(2000,))'],
])('printing %#', (a, text) => expect(inspect(a)).toBe(text));

test('printing stays short for an enormous view', () => {
  expect(String(np.broadcastTo(1n, Array(50).fill(2))).length).toBeLessThan(3e6);
});

test('Buffer.from gives the bytes of the elements, never their text', () => {
  expect([...Buffer.from(np.array(Uint8Array.of(1, 2)))]).toEqual([1, 2]);
  expect([...Buffer.from(np.array(Int16Array.of(1, 2, 258)).slice('::-2'))]).toEqual([2, 1, 1, 0]);
  for (const a of [np.array(7), np.array(7n), np.array([1], { dtype: 'object' })])
    expect(() => Buffer.from(a)).toThrow(expect.objectContaining({ name: 'TypeError' }));
  expect([`${np.array([1])}`, np.array(2) * 3]).toEqual(['array([1.])', 6]);
});
