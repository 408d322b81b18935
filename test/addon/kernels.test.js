// The floating-point promises, against plain JavaScript, around each boundary in the kernels.

const np = require('ndfold');
const { onEveryRuntime } = require('../support/addon.js');
const { DTYPES, FLOATS, STORAGE, elementsOf, isFloat } = require('../support/arrays.js');
const { Rng } = require('../support/rng.js');

const around = (...points) => points.flatMap((point) => [point - 1, point, point + 1]);
// Vectors, tree leaves, tiles, the most that is done without planning, and two and three threads.
const LENGTHS = [
  ...Array(70).keys(),
  ...around(128, 136, 256, 264, 512, 2048, 4096, 16_384, 65_536, 114_688, 229_376),
];

function pairwise(values, round, start = 0, count = values.length) {
  if (count > 128) {
    const half = (count >> 1) & ~7;
    return round(pairwise(values, round, start, half) + pairwise(values, round, start + half, count - half));
  }
  let total = -0;
  let done = 0;
  if (count >= 8) {
    const r = Array.from(values.subarray(start, start + 8));
    for (done = 8; done < count - (count % 8); done++)
      r[done % 8] = round(r[done % 8] + values[start + done]);
    total = round(
      round(round(r[0] + r[1]) + round(r[2] + r[3])) + round(round(r[4] + r[5]) + round(r[6] + r[7])),
    );
  }
  for (; done < count; done++) total = round(total + values[start + done]);
  return total;
}

function running(values) {
  const totals = values.slice();
  for (let i = 1; i < totals.length; i++) totals[i] += totals[i - 1];
  return totals;
}

/** Starts `shift` elements into its buffer, so that vectors are misaligned. */
function sample(dtype, length, shift) {
  const rng = new Rng(length);
  const data = new STORAGE[dtype](length + shift).subarray(shift);
  const next = isFloat(dtype)
    ? () => rng.real() - 0.4
    : dtype.endsWith('64')
      ? () => BigInt(rng.word()) << 31n
      : () => rng.word();
  for (let i = 0; i < length; i++) data[i] = dtype === 'bool' ? next() & 1 : next();
  return data;
}

const roundTo = (dtype) => (dtype === 'float32' ? Math.fround : (x) => x);
const sameBits = (a, b) =>
  Buffer.from(a.buffer, a.byteOffset, a.byteLength).equals(Buffer.from(b.buffer, b.byteOffset, b.byteLength));

test.each(FLOATS)('%s sums are pairwise and running totals sequential, at every length', (dtype) => {
  for (const length of LENGTHS) {
    const data = sample(dtype, length, length % 17);
    const expected = [0 + pairwise(data, roundTo(dtype)), true];
    const totals = running(data);
    onEveryRuntime((runtime) =>
      expect([runtime, length, np.sum(data), sameBits(np.cumsum(data).data, totals)]).toEqual([
        runtime,
        length,
        ...expected,
      ]),
    );
  }
});

test.each(FLOATS)('%s sums are pairwise for every shape of a tree of up to eight leaves', (dtype) => {
  const data = sample(dtype, 1100, 1);
  const starts = Array.from({ length: data.length }, (_, length) => data.subarray(0, length + 1));
  const expected = starts.map((start) => pairwise(start, roundTo(dtype)));
  onEveryRuntime((runtime) =>
    expect([runtime, starts.map((start) => np.sum(start))]).toEqual([runtime, expected]),
  );
});

test('calls in a burst, which share less work among threads, give what a loop does', () => {
  for (const length of [29_001, 57_345, 100_003]) {
    const [a, b] = [sample('float64', length, 1), sample('float64', length + 1, 2).subarray(1)];
    const expected = [
      a.map((x, i) => x - b[i]),
      Uint8Array.from(a, (x) => x < 0.1),
      Float64Array.from([...a].toSpliced(9000, 0, 7)),
      Float64Array.of(pairwise(a, (x) => x)),
    ];
    const calls = [
      () => np.subtract(a, b).data,
      () => np.less(a, 0.1).data,
      () => np.insert(a, 9000, 7).data,
      () => Float64Array.of(np.sum(a)),
    ];
    onEveryRuntime((runtime) => {
      const agree = calls.map((call, i) =>
        Array.from({ length: 40 }, call).every((data) => sameBits(data, expected[i])),
      );
      expect([runtime, length, agree]).toEqual([runtime, length, calls.map(() => true)]);
    });
  }
});

test.each(DTYPES.filter((dtype) => !isFloat(dtype)))(
  '%s sums, extremes and counts are exact at every length',
  (dtype) => {
    for (const length of LENGTHS.slice(1)) {
      const data = sample(dtype, length, length % 67);
      const a = new np.NDArray(data, { dtype });
      let [exact, best, count] = [0n, 0, 0];
      for (let i = 0; i < length; i++) {
        exact += BigInt(data[i]);
        if (data[i] > data[best]) best = i;
        if (data[i]) count++;
      }
      const total = dtype.startsWith('u') ? BigInt.asUintN(64, exact) : BigInt.asIntN(64, exact);
      onEveryRuntime((runtime) =>
        expect([
          runtime,
          length,
          a.sum(),
          a.cumsum().get(-1),
          a.argmax(),
          a.max(),
          np.countNonzero(a),
        ]).toEqual([runtime, length, total, total, best, a.get(best), count]),
      );
    }
  },
);

test.each(FLOATS)('%s lanes have the same order down any number of columns', (dtype) => {
  const shapes = [
    ...[2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 33, 65].flatMap((cols) =>
      [7, 8, 129, 1031].map((rows) => [rows, cols]),
    ),
    [90_001, 3],
    [263, 2049],
    [3, 70_001],
  ];
  for (const shape of shapes) {
    const a = new np.NDArray(sample(dtype, shape[0] * shape[1], 3), { shape });
    const lanes = elementsOf(a.T);
    const expected = STORAGE[dtype].from({ length: shape[1] }, (_, col) =>
      pairwise(lanes, roundTo(dtype), col * shape[0], shape[0]),
    );
    const padded = np
      .zeros([shape[0], 2 * shape[1] + 1], { dtype })
      .slice('::-1', '1::2')
      .assign(a);
    onEveryRuntime((runtime) => {
      const sums = [
        a.sum(0),
        a.T.copy().sum(1),
        padded.sum(0),
        a.sum({ axis: 0, where: np.ones(shape, { dtype: 'bool' }) }),
      ];
      expect([runtime, shape, sums.map(({ data }) => sameBits(data, expected))]).toEqual([
        runtime,
        shape,
        [true, true, true, true],
      ]);
    });
  }
});

test('narrow partial sums are widened before they can overflow', () => {
  onEveryRuntime(() => {
    for (const [dtype, value] of [
      ['int8', -128],
      ['uint8', 255],
      ['int16', -32768],
      ['uint16', 65535],
      ['bool', 1],
    ]) {
      const a = np.full([1_500_000, 2], value, { dtype });
      expect([a.sum(), a.sum(0).get(1)]).toEqual([BigInt(value * 3e6), BigInt(value * 1.5e6)]);
    }
  });
});

test('a float32 sum down a slow axis does not stall at 2^24, as a naive one would', () => {
  expect(np.ones([20_000_000, 2], { dtype: 'float32' }).sum(0).tolist()).toEqual([20_000_000, 20_000_000]);
});

test('masked, casting and multi-axis sums have pairwise accuracy', () => {
  const tenths = np.full([1000, 3, 1001], 0.1, { dtype: 'float32' }).slice(':', ':2', ':1000');
  const totals = [
    np.sum(tenths),
    np.sum(tenths, { where: np.ones(1000, { dtype: 'bool' }) }),
    np.sum(tenths.astype('float64'), { dtype: 'float32' }),
    2 * np.sum(tenths, [0, 2]).get(0),
  ];
  for (const total of totals) expect(Math.abs(total / (2e6 * Math.fround(0.1)) - 1)).toBeLessThan(5e-7);
});

test('extremes order the zeros and find NaN wherever they lie', () => {
  onEveryRuntime(() => {
    for (const position of [0, 1, 7, 8, 63, 64, 1000, 4999]) {
      const withOne = (fill, value) => np.full(5000, fill).data.fill(value, position, position + 1);
      expect([np.min(withOne(0, -0)), np.max(withOne(-0, 0)), np.argmin(withOne(0, -0))]).toEqual([-0, 0, 0]);
      expect([
        np.max(withOne(1, NaN)),
        np.argmin(withOne(1, NaN)),
        np.nanargmax(withOne(NaN, -Infinity)),
      ]).toEqual([NaN, position, position]);
    }
  });
});

test('floats beyond an integer dtype cast alike on every instruction set', () => {
  const beyond = np.broadcastTo([NaN, Infinity, -1e30, 3e9, -1], [40, 5]).copy();
  onEveryRuntime(() => {
    expect(beyond.astype('int32').slice(9).tolist()).toEqual([
      -(2 ** 31),
      -(2 ** 31),
      -(2 ** 31),
      -(2 ** 31),
      -1,
    ]);
    expect(beyond.astype('uint64').slice(9).tolist()).toEqual([
      2n ** 63n,
      0n,
      2n ** 63n,
      3_000_000_000n,
      2n ** 64n - 1n,
    ]);
  });
});

test('a sum over axes that do not merge has the bits of the same terms laid end to end', () => {
  np.random.seed(4);
  for (const dtype of ['float32', 'float64']) {
    for (const shape of [
      [31, 19, 990],
      [3, 8, 513],
      [2, 17, 40_001],
    ]) {
      const a = np.random.rand(shape).astype(dtype);
      const expected = np.sum(a.transpose([1, 0, 2]).reshape([shape[1], -1]), 1).tolist();
      onEveryRuntime(() => expect(np.sum(a, [0, 2]).tolist()).toEqual(expected));
    }
  }
});

test('a sparse mask gives the bits of a sum with the other terms made zero, and shows none of them', () => {
  np.random.seed(5);
  for (const dtype of ['float64', 'float32', 'int16']) {
    for (const shape of [[150_003], [301, 517], [9, 131], [1500, 129]]) {
      const values = np.random.normal(0, 1e3, shape).astype(dtype);
      // Mostly sparse, with dense stretches and bytes other than 1.
      const share = np.where(
        np.less(np.abs(np.subtract(np.linspace(0, 1, values.size), 0.5)), 0.05),
        0.5,
        0.003,
      );
      const bytes = np.multiply(np.less(np.random.rand([values.size]), share), Uint8Array.of(128));
      const where = new np.NDArray(bytes.data, { shape, dtype: 'bool' });
      const hidden = np.where(where, values, isFloat(dtype) ? NaN : 999);
      for (const axis of [null, ...shape.keys()]) {
        const expected = ['sum', 'prod'].map((name) =>
          np[name](np.where(where, values, Number(name === 'prod')), { axis, keepdims: true }).tolist(),
        );
        onEveryRuntime(() =>
          expect(
            ['sum', 'prod'].map((name) => np[name](hidden, { axis, where, keepdims: true }).tolist()),
          ).toEqual(expected),
        );
      }
    }
  }
});

test.each(['int32', 'uint64', 'float32', 'float64'])(
  '%s sorts as a typed array does, at every length',
  (dtype) => {
    for (const length of [...Array(140).keys(), ...around(256, 320, 1024, 1536, 2048, 16_384), 100_000]) {
      const spread = sample(dtype, length, length % 5);
      for (const data of [spread, spread.map((_, i) => spread[i % 3])]) {
        const expected = data.toSorted();
        onEveryRuntime((runtime) =>
          expect([runtime, length, sameBits(np.sort(data).data, expected)]).toEqual([runtime, length, true]),
        );
      }
    }
  },
);

test.each(['uint8', 'float32', 'float64'])('a %s scalar acts as an array full of it does', (dtype) => {
  for (const length of [1, 2, ...around(64, 128, 256, 1024, 8192), 300_000]) {
    const a = sample(dtype, length, length % 7);
    const [three, threes] = [np.array(3, { dtype: 'uint8' }), np.full(length, 3, { dtype })];
    const mask = np.less(a, a[0]);
    const calls = [
      (x) => np.subtract(a, x),
      (x) => np.subtract(x, a),
      (x) => np.where(mask, a, x),
      (x) => np.where(mask, x, a),
    ];
    onEveryRuntime((runtime) => {
      const agree = calls.map((call) => sameBits(call(three).data, call(threes).data));
      expect([runtime, length, agree]).toEqual([runtime, length, calls.map(() => true)]);
    });
  }
});

test('flatnonzero finds every true flag, whatever its byte and however many there are', () => {
  for (const length of [...around(8, 64, 128, 2048), 500_000]) {
    for (const share of [0.002, 0.5, 1]) {
      const rng = new Rng(length);
      const data = Uint8Array.from({ length }, () => (rng.real() < share ? 1 << (rng.word() % 8) : 0));
      const expected = BigInt64Array.from(
        [...data.keys()].filter((i) => data[i] !== 0),
        BigInt,
      );
      const flags = new np.NDArray(data, { dtype: 'bool' });
      onEveryRuntime(() => expect(sameBits(np.flatnonzero(flags).data, expected)).toBe(true));
    }
  }
});
