// overflow, precision and the object dtype.

const fc = require('fast-check');
const np = require('ndfold');
const { onEveryRuntime } = require('../support/addon.js');
const { INTEGERS, STORAGE } = require('../support/arrays.js');
const { expectError } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');

const MAX = 2n ** 63n - 1n;
const THROW = { overflow: 'throw' };
const EXACT = { precision: 'exact' };

describe("overflow: 'throw'", () => {
  test('throws exactly when a true result does not fit', () => {
    const outcome = (call) => {
      try {
        return call();
      } catch (error) {
        return error.name;
      }
    };
    const edges = fc.oneof(
      fc.bigInt(-MAX - 1n, MAX),
      fc.bigInt(-200n, 200n),
      fc.constantFrom(MAX, -MAX - 1n),
    );
    fc.assert(
      fc.property(
        fc.array(edges, { maxLength: 20, minLength: 1 }),
        fc.constantFrom(...INTEGERS),
        (values, dtype) => {
          const fits = (total) =>
            BigInt(STORAGE[dtype].of(dtype.endsWith('64') ? total : Number(total))[0]) === total;
          let total = 0n;
          const totals = values.map((value) => (total += value));
          expect(outcome(() => BigInt(np.sum(values, { dtype, ...THROW })))).toBe(
            fits(total) ? total : 'OverflowError',
          );
          expect(
            outcome(() =>
              np
                .cumsum(values, { dtype, ...THROW })
                .tolist()
                .map(BigInt),
            ),
          ).toEqual(totals.every(fits) ? totals : 'OverflowError');
        },
      ),
      { seed: 4, numRuns: 500 },
    );
  });

  test('works along any axis, with threads, masks and initial', () => {
    const a = np.concatenate([np.full([70_000, 3], MAX), np.full([70_000, 3], -MAX)]);
    onEveryRuntime(() => {
      expect(np.sum(a, { axis: 0, initial: 5, ...THROW }).tolist()).toEqual([5n, 5n, 5n]);
      expect(np.cumsum(a.slice(':', ':1'), { axis: 1, ...THROW }).get(0, 0)).toBe(MAX);
      expectError(
        () => np.sum(a, { axis: 1, ...THROW }),
        'OverflowError',
        /^sum: a total does not fit int64/,
      );
      expectError(() => np.sum(a, { where: np.greater(a, 0), ...THROW }), 'OverflowError', /int64/);
    });
    expect(np.sum(BigUint64Array.of(MAX, MAX), { initial: 1, ...THROW })).toBe(2n ** 64n - 1n);
  });

  test('leaves out as it was, even in place', () => {
    const a = np.array([1n, 2n, MAX]);
    expectError(() => np.cumsum(a, { out: a, ...THROW }), 'OverflowError', /int64/);
    expect(a.tolist()).toEqual([1n, 2n, MAX]);
    const out = Int8Array.of(7, 7);
    expectError(
      () =>
        np.sum(
          [
            [1n, 100n],
            [1n, 100n],
          ],
          { axis: 0, out, ...THROW },
        ),
      'OverflowError',
      /int64 and int8/,
    );
    expect([...out]).toEqual([7, 7]);
  });

  test('needs an integer total', () => {
    expectError(() => np.sum([1.5], THROW), 'TypeError', /needs an integer total/);
    expectError(() => np.sum([NaN], { dtype: 'int64', ...THROW }), 'OverflowError', /int64/);
    expectError(() => np.sum([MAX, 1n], EXACT), 'OverflowError', /int64/);
  });
});

describe("precision: 'exact'", () => {
  /** Each double as a whole number of units of 2^-1074. */
  function toUnits(value) {
    const bits = new BigUint64Array(Float64Array.of(Math.abs(value)).buffer)[0];
    const exponent = bits >> 52n;
    const size = exponent === 0n ? bits : (BigInt.asUintN(52, bits) | (1n << 52n)) << (exponent - 1n);
    return value < 0 ? -size : size;
  }

  /** The engine reads a decimal string with correct rounding. */
  const exactSum = (values) =>
    Number(`${values.reduce((total, value) => total + toUnits(value), 0n) * 5n ** 1074n}e-1074`);

  test('is the correctly rounded sum of any finite doubles', () => {
    fc.assert(
      fc.property(
        fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { maxLength: 80, size: 'max' }),
        (values) => {
          expect(np.sum(values, EXACT) + 0).toBe(exactSum(values));
        },
      ),
      { seed: 5, numRuns: 300 },
    );
  });

  test('survives cancellation along any axis, on every runtime', () => {
    const rng = new Rng(6);
    for (const spread of [1, 60, 900]) {
      const big = rng.list(3000, () => (rng.real() - 0.5) * 2 ** rng.int(-spread, spread));
      const values = rng.shuffled([...big, ...big.map((x) => -x), ...rng.list(50, () => rng.real() * 1e-30)]);
      const table = np.broadcastTo(np.expandDims(values, 1), [values.length, 32]).copy();
      const expected = exactSum(values);
      onEveryRuntime(() =>
        expect([np.sum(table, { axis: 0, ...EXACT }).get(31), np.sum(table, EXACT)]).toEqual([
          expected,
          32 * expected,
        ]),
      );
    }
  });

  test('rounds once: ties, float32, and totals that overflow only on the way', () => {
    expect([np.sum([1, 2 ** -53], EXACT), np.sum([1, 2 ** -53, 5e-324], EXACT)]).toEqual([1, 1 + 2 ** -52]);
    expect(np.sum(Float32Array.of(1, 2 ** -24, 2 ** -100), EXACT)).toBe(1 + 2 ** -23);
    expect([np.sum([1e308, 1e308, -1e308], EXACT), np.sum([1e308, 1e308], EXACT)]).toEqual([1e308, Infinity]);
    expect(np.sum([1, -1e100, 9], { initial: 1e100, where: [true, true, false], ...EXACT })).toBe(1);
  });

  test.each([
    [[NaN], NaN],
    [[Infinity], Infinity],
    [[Infinity, -Infinity], NaN],
  ])('%p among zeros or ones gives %p', (special, expected) => {
    for (const fill of [0, 1]) expect(np.sum([...special, ...Array(99).fill(fill)], EXACT)).toBe(expected);
  });
});

describe("precision: 'compensated'", () => {
  const COMPENSATED = { precision: 'compensated' };

  test.each(['float64', 'float32'])('a %s running total does not drift, along any axis', (dtype) => {
    const tenths = np.full([100_000, 17], 0.1, { dtype });
    const expected = np.multiply(np.arange(1, 100_001), tenths.get(0, 0)).astype(dtype);
    expect(np.all(np.equal(np.cumsum(tenths.slice(':', 0)), expected))).toBe(false);
    onEveryRuntime(() => {
      expect(np.all(np.equal(np.cumsum(tenths, { axis: 0, ...COMPENSATED }).T, expected))).toBe(true);
      expect(np.all(np.equal(np.cumsum(tenths.slice(':', 0), COMPENSATED), expected))).toBe(true);
    });
  });

  test('recovers what a large term hid, and keeps infinities', () => {
    expect(np.cumsum([-0, 1, 1e100, -1e100, Infinity, 1], COMPENSATED).tolist()).toEqual([
      -0,
      1,
      1e100,
      1,
      Infinity,
      Infinity,
    ]);
  });
});

describe('the object dtype', () => {
  const objects = (values) => np.array(values, { dtype: 'object' });

  test('bigints add and multiply without limit', () => {
    const tens = objects(Array(10).fill(10n ** 18n));
    expect([tens.sum(), tens.cumsum().get(-1), tens.prod(), tens.cumprod().get(1)]).toEqual([
      10n ** 19n,
      10n ** 19n,
      10n ** 180n,
      10n ** 36n,
    ]);
    expect(np.sum(BigInt64Array.of(MAX, MAX), { dtype: 'object', initial: 2 })).toBe(2n ** 64n);
    expect(np.cumsum([2n ** 70n, 1n], { dtype: 'object' }).tolist()).toEqual([2n ** 70n, 2n ** 70n + 1n]);
  });

  test('axes, masks and out work', () => {
    const table = objects([
      [1n, 2n],
      [3n, 4n],
    ]);
    expect(np.sum(table.T, { axis: 1, where: [true, false], keepdims: true }).tolist()).toEqual([[1n], [2n]]);
    expect(np.cumsum(table, { axis: 0, out: table }).tolist()).toEqual([
      [1n, 2n],
      [4n, 6n],
    ]);
    expect([np.sum(objects([])), np.prod(objects([])), np.sum(objects([1n, 0.5]))]).toEqual([0, 1, 1.5]);
  });

  test('insert, delete, take and concatenate move any value', () => {
    const token = { any: 'value' };
    const grown = np.insert(objects(['a', null]), [1, 0], [token, 2n ** 80n]);
    expect(grown.tolist()).toEqual([2n ** 80n, 'a', token, null]);
    expect(np.take(np.delete(grown, 0), 1)).toBe(token);
    expect(np.concatenate([objects([2n ** 80n]), Int8Array.of(1), [true]]).tolist()).toEqual([
      2n ** 80n,
      1,
      true,
    ]);
  });

  test('other functions refuse it by name', () => {
    expectError(() => np.mean(objects([1])), 'TypeError', /^mean: a: expected a numeric dtype, got object/);
    expectError(() => np.sum(objects([1, {}])), 'TypeError', /numbers, bigints or booleans/);
  });
});

test('var and std stay accurate for a large mean', () => {
  const offsets = np.broadcastTo([-1, 0, 1], [100_000, 3]);
  expect(np.var(np.add(offsets, 1e12))).toBeCloseTo(2 / 3, 9);
  expect(np.nanstd(np.add(offsets, 1e7).astype('float32'))).toBe(Math.fround(Math.sqrt(2 / 3)));
});

test('a float product keeps its order, so it overflows only where NumPy does', () => {
  expect(np.prod(np.broadcastTo([2 ** 1000, 2 ** -1000], [100_000, 2]).copy())).toBe(1);
});
