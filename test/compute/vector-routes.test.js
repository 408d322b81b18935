// Kernels that treat whole vectors one way and odd values or ends another, against plain JavaScript.

const np = require('ndfold');
const { onEveryRuntime } = require('../support/addon.js');
const { warningsOf } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');

const LENGTHS = [31, 32, 33, 100, 1025, 20_001];
const ODD = [NaN, Infinity, -Infinity, 0, -0];

/** Unlike `toEqual` on long lists, this is quick, and it tells the zeros apart. */
function expectSame(array, wanted) {
  const found = array.tolist();
  expect(found).toHaveLength(wanted.length);
  expect(found.findIndex((value, i) => !Object.is(value, wanted[i]))).toBe(-1);
}

test.each([
  ['isnan', Number.isNaN],
  ['isfinite', Number.isFinite],
  ['isinf', (x) => Math.abs(x) === Infinity],
  ['logicalNot', (x) => x === 0],
  ['less', (x, y) => x < y],
  ['equal', (x, y) => x === y],
])('%s of float64 keeps its flags in order', (name, plain) => {
  const rng = new Rng(1);
  for (const length of LENGTHS) {
    const inputs = rng.list(plain.length, () => rng.list(length, () => rng.pick([...ODD, 1, 2, -3])));
    const wanted = inputs[0].map((x, i) => plain(x, inputs[1]?.[i]));
    onEveryRuntime(() => expectSame(np[name](...inputs.map((list) => np.array(list))), wanted));
  }
});

test('so do casts from 8 bytes to 1', () => {
  const values = new Rng(2).list(1025, (i) => i * 37 - 5000);
  const a = np.array(values, { dtype: 'int64' });
  onEveryRuntime(() =>
    expectSame(
      a.astype('uint8'),
      values.map((value) => value & 255),
    ),
  );
});

test.each([0.01, 0.5, 1])('flatnonzero finds a share of %d, whatever the true bytes are', (share) => {
  const rng = new Rng(3);
  for (const length of [...LENGTHS, 300_001]) {
    const bytes = rng.list(length, () => (rng.chance(share) ? rng.pick([1, 2, 128, 255]) : 0));
    const flags = new np.NDArray(Uint8Array.from(bytes), { dtype: 'bool' });
    const wanted = bytes.flatMap((byte, i) => (byte === 0 ? [] : [i]));
    onEveryRuntime(() => expectSame(np.flatnonzero(flags).astype('float64'), wanted));
  }
});

test.each(['float32', 'float64'])(
  'long nanmin and nanmax of %s order the zeros, and keep infinities',
  (dtype) => {
    const rng = new Rng(4);
    const choices = [
      [NaN],
      [NaN, 0],
      [NaN, -0],
      [0, 1],
      [-0, -1],
      [NaN, Infinity],
      [NaN, -Infinity],
      [NaN, 2, -2],
    ];
    for (const usual of choices) {
      for (const rare of [...ODD, 5, -5]) {
        const values = rng.list(rng.int(300, 700), () => rng.pick(usual));
        values[rng.pick([0, rng.int(0, values.length - 1), values.length - 1])] = rare;
        const numbers = values.filter((value) => !Number.isNaN(value));
        const wanted = numbers.length === 0 ? [NaN, NaN] : [Math.min(...numbers), Math.max(...numbers)];
        const a = np.array(values, { dtype });
        onEveryRuntime(() => expect([np.nanmin(a), np.nanmax(a)]).toEqual(wanted));
      }
    }
  },
);

test('a long cast to integers keeps values beyond int32, and negative ones', () => {
  const rng = new Rng(5);
  const values = rng.list(3000, (i) =>
    i % 700 === 699 ? rng.pick([2 ** 31, -(2 ** 40)]) : rng.int(-9999, 9999) / 4,
  );
  const wanted = values.map((value) => BigInt(Math.trunc(value)));
  for (const dtype of ['float32', 'float64'])
    onEveryRuntime(() => expectSame(np.array(values, { dtype }).astype('int64'), wanted));
});

test('it warns of the least value that is too large, in the middle of others', () => {
  const castWith = (value) =>
    warningsOf(`const a = np.ones(3000); a.set(1500, ${value}); a.astype('int32');`);
  expect([2 ** 31 - 1, -(2 ** 31), 2 ** 31].map((value) => castWith(value).length)).toEqual([0, 0, 1]);
});

test.each(['uint8', 'int16', 'float32', 'float64'])('a long fill of %s keeps to its part', (dtype) => {
  for (const [value, start] of [
    [0, 1],
    [7, 3],
  ]) {
    const wanted = Array.from({ length: 140_001 }, (_, i) => (i >= start && i < 140_000 ? value : 9));
    onEveryRuntime(() => {
      const a = np.array(
        wanted.map(() => 9),
        { dtype },
      );
      a.slice(`${start}:-1`).fill(value);
      expectSame(a, wanted);
    });
  }
});

test.each([2, 3, 4, 5])('cumsum along rows of %d', (length) => {
  const rng = new Rng(6);
  const values = rng.list(3001 * length, () => (rng.chance(0.2) ? -0 : rng.real() - 0.5));
  let total = 0;
  const wanted = values.map((value, i) => (total = i % length === 0 ? value : total + value));
  const a = np.array(values).reshape([-1, length]);
  onEveryRuntime(() => expectSame(a.cumsum(1).ravel(), wanted));
});

describe('elementary functions of float32', () => {
  const rng = new Rng(7);
  const anyBits = new Float32Array(Uint32Array.from(rng.list(3000, () => rng.word())).buffer);
  const usual = rng.list(3000, () => rng.real() * 2 ** rng.int(-30, 7));
  const values = Float32Array.from([...usual, ...anyBits, ...usual.map((x) => -x), ...ODD, 1, -1]);

  function errorOf(found, exact) {
    if (!Number.isFinite(Math.fround(exact)) || exact === 0)
      return Object.is(found, Math.fround(exact)) ? 0 : 1;
    return Math.abs(found - exact) / 2 ** Math.max(Math.floor(Math.log2(Math.abs(exact))) - 23, -149);
  }

  const names = ['exp', 'exp2', 'expm1', 'log', 'log2', 'log10', 'log1p', 'sin', 'cos', 'tanh'];
  test.each(names)('%s is within 0.52 of the last place, whatever its neighbours are', (name) => {
    const plain = Math[name] ?? ((x) => 2 ** x);
    const first = np[name](values).tolist();
    expect(Math.max(...first.map((found, i) => errorOf(found, plain(values[i]))))).toBeLessThanOrEqual(0.52);
    const amongGaps = np.columnStack([values, np.full(values.length, NaN, { dtype: 'float32' })]);
    onEveryRuntime(() => expectSame(np[name](amongGaps).slice(':', 0), first));
  });

  test('what float32 holds exactly comes out exactly', () => {
    const single = (list) => np.array(list, { dtype: 'float32' });
    expectSame(np.log10(single([1, 10, 1000, 1e10])), [0, 1, 3, 10]);
    expectSame(np.log2(single([0.125, 2 ** 100, 2 ** -149])), [-3, 100, -149]);
    expectSame(np.exp2(single([0, -149, 127])), [1, 2 ** -149, 2 ** 127]);
    expectSame(np.power(single([3, 10, 16, -2]), single([5, 7, 0.5, 3])), [243, 1e7, 4, -8]);
  });
});
