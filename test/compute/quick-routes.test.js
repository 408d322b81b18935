// Kernels that take a quicker route for some values, against JavaScript's own exact arithmetic. Most stretches of
// each array qualify, and a few values in between do not.

const np = require('ndfold');
const { onEveryRuntime } = require('../support/addon.js');
const { Rng } = require('../support/rng.js');

const N = 5003;

function expectEverywhere(call, wanted) {
  onEveryRuntime((runtime) => {
    const found = call().tolist();
    const at = wanted.findIndex((value, i) => !Object.is(value, found[i]));
    expect([runtime, at, found[at]]).toEqual([runtime, -1, undefined]);
  });
}

test.each(['float64', 'float32'])('fmod of %s is exact for any quotient', (dtype) => {
  const rng = new Rng(1);
  const signed = (value) => (rng.chance(0.5) ? -value : value);
  const divisors = rng.list(N, () =>
    signed(rng.pick([rng.real(), 0.1, 60, 2 ** rng.int(-1074, 1023), 0, Infinity])),
  );
  // Products with whole numbers lie where the quotient may round up.
  const dividends = divisors.map((b) =>
    signed(b * (rng.chance(0.5) ? Math.floor : Number)(rng.real() * 2 ** rng.int(0, 56))),
  );
  const [a, b] = [dividends, divisors].map((values) => np.array(values).astype(dtype));
  expectEverywhere(
    () => np.fmod(a, b),
    a.tolist().map((value, i) => value % b.get(i)),
  );
});

test.each(['int64', 'uint64'])('division of %s floors, on both sides of what a double holds', (dtype) => {
  const rng = new Rng(2);
  const wrapped = (value) => (dtype === 'int64' ? BigInt.asIntN : BigInt.asUintN)(64, value);
  const draw = () => {
    const size = rng.chance(0.002)
      ? rng.pick([0, 2 ** 49, 2 ** 50, 2 ** 53, 2 ** 63])
      : 1 + Math.floor(rng.real() * 2 ** rng.int(1, 48));
    return wrapped(BigInt(dtype === 'int64' && rng.chance(0.5) ? -size : size));
  };
  const [a, b] = [rng.list(N, draw), rng.list(N, draw)];
  for (const divisors of [b, 7n]) {
    const pairs = a.map((x, i) => [x, divisors[i] ?? divisors]);
    const remainders = pairs.map(([x, y]) => (y === 0n ? 0n : ((x % y) + y) % y));
    const quotients = pairs.map(([x, y], i) => (y === 0n ? 0n : wrapped((x - remainders[i]) / y)));
    const operands = [np.array(a, { dtype }), np.array(divisors, { dtype })];
    expectEverywhere(() => np.remainder(...operands), remainders);
    expectEverywhere(() => np.floorDivide(...operands), quotients);
  }
});

test.each([
  ['int8', 8],
  ['int32', 32],
  ['int64', 64],
])('%s to one power wraps, also in place', (dtype, bits) => {
  const rng = new Rng(3);
  const bases = rng.list(N, () => BigInt(rng.int(-128, 127)));
  for (const exponent of [0n, 1n, 2n, 3n, 4n, 13n, 126n]) {
    const power = () => {
      const a = np.array(bases, { dtype });
      return np.power(a, exponent, { out: a }).astype('int64');
    };
    expectEverywhere(
      power,
      bases.map((base) => BigInt.asIntN(bits, base ** exponent)),
    );
  }
});

test.each(['float64', 'float32'])("a power of %s does not depend on its neighbours' signs", (dtype) => {
  const rng = new Rng(4);
  const { max, tiny } = np.finfo(dtype);
  const x = np
    .array(rng.list(N, () => rng.pick([1, max, tiny / 8, rng.real(), 100 * rng.real()])))
    .astype(dtype);
  const y = np.array(rng.list(N, () => rng.pick([0, 2, -max, max, 0.5, 40 * rng.real() - 20]))).astype(dtype);
  const besideNegatives = np.power(np.columnStack([x, x.negative()]), np.columnStack([y, y])).slice(':', 0);
  expectEverywhere(() => np.power(x, y), besideNegatives.tolist());
});

test.each([
  ['fractions', (rng) => rng.real()],
  ['values around zero', (rng) => rng.real() - 0.5],
  ['halves, which tie', (rng, i) => (i === 0 ? 2 ** 52 : rng.int(0, 5) / 2)],
  ['every size', (rng) => (rng.real() - 0.4) * 2 ** rng.int(-60, 60)],
  ['subnormal values', (rng) => rng.int(-5, 9) * Number.MIN_VALUE],
  ['a late infinity and NaN', (rng, i) => (i === 3000 ? Infinity : i === 4000 ? -Infinity : rng.real())],
  ['negative zeros', () => -0],
])('cumsum of %s has the bits of adding in sequence', (_, draw) => {
  const rng = new Rng(5);
  for (const [dtype, rounded] of [
    ['float64', Number],
    ['float32', Math.fround],
  ]) {
    const values = rng.list(N, (i) => rounded(draw(rng, i)));
    let total = -0;
    expectEverywhere(
      () => np.cumsum(np.array(values, { dtype })),
      values.map((value) => (total = rounded(total + value))),
    );
  }
});
