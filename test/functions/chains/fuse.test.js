const np = require('ndfold');
const { anyArray } = require('../../numpy/draw.js');
const { DTYPES } = require('../../support/arrays.js');
const { expectError, warningsOf } = require('../../support/helpers.js');
const { Rng } = require('../../support/rng.js');

const bytes = (value) =>
  value instanceof np.NDArray
    ? [value.dtype, value.shape, value.strides, Buffer.from(value.flatten()).toString('latin1')]
    : value;

function randomChain(rng, length) {
  const steps = rng.list(length, (i) => [
    rng.pick([
      'add',
      'subtract',
      'multiply',
      'divide',
      'maximum',
      'greater',
      'remainder',
      'abs',
      'exp',
      'sqrt',
      'astype',
      'where',
      'clip',
      'mean',
      'flip',
    ]),
    rng.int(Math.max(0, i - 2), i + 2),
    rng.int(0, i + 2),
    rng.pick([undefined, undefined, 2, 0.5]),
    rng.pick([...DTYPES, 'float16']),
  ]);
  const [fold, axis] = [
    rng.pick(['sum', 'max', 'nanvar', 'argmin', 'prod', 'median', 'cumsum', 'any']),
    rng.pick([null, 0, -1]),
  ];
  return (...values) => {
    for (const [name, i, j, scalar, dtype] of steps) {
      const [a, b] = [values[i], scalar ?? values[j]];
      const special = {
        astype: () => a.astype(dtype),
        where: () => np.where(a, b, a),
        clip: () => a.clip(1, b),
        mean: () => a.subtract(a.mean()),
        flip: () => np.flip(a),
        subtract: () => a.subtract(b, { dtype: 'float64' }),
      }[name];
      values.push(special ? special() : /abs|exp|sqrt/.test(name) ? a[name]() : a[name](b));
    }
    const last = values.at(-1);
    return [np[fold](last, { axis }), values.at(-2), last];
  };
}

test('random chains give the same bits fused and plain', () => {
  const rng = new Rng(1);
  for (let round = 0; round < 400; round++) {
    const shape = rng.pick([[4700], [140, 33], [3, 5000], [19, 21, 13], [70_000]]);
    const inputs = [shape, shape, shape.map((length) => (rng.chance(0.5) ? 1 : length))].map((each) =>
      anyArray(rng, { shape: each, flavour: 'small' }),
    );
    const chain = randomChain(rng, rng.pick([1, 3, 8, 50]));
    const tidy = (value) =>
      bytes(
        value instanceof np.NDArray && value.dtype.startsWith('float')
          ? np.nanToNum(value, { nan: 12345 })
          : value,
      );
    expect(
      np
        .fuse(chain)(...inputs)
        .map(tidy),
    ).toEqual(chain(...inputs).map(tidy));
  }
});

test('it makes no temporaries', () => {
  const a = np.ones(1e6);
  let during;
  const before = np.memory().resultBytes;
  const total = np.fuse(() => {
    const sum = a.subtract(50).multiply(a.add(1)).sum();
    during = np.memory().resultBytes;
    return sum;
  })();
  expect([total, during - before < 1e6]).toEqual([-98e6, true]);
});

test('captured values, branches and writes are seen as they are', () => {
  const b = np.ones(5000);
  let scale = 2;
  const fn = np.fuse((a) => {
    const scaled = a.multiply(scale).add(b);
    a.set(0, 100);
    return scaled.sum() > 17_500 ? scaled.get(0) : -scaled.get(0);
  });
  expect(fn(np.ones(5000))).toBe(-3);
  [scale, b.data[0]] = [3, 5];
  expect(fn(np.ones(5000))).toBe(8);
});

test('an array that gets out by another way is right, or refused', () => {
  let kept;
  const keep = (a) => (kept = a.add(1)).sum();
  np.fuse(keep)(np.ones(5000));
  expect(kept.get(0)).toBe(2);
  const [fused, a] = [np.fuse(keep), np.ones(5000)];
  fused(a);
  a.data[0] = 7;
  expectError(() => kept.get(0), 'TypeError', /did not return it/);
  fused(a);
  a.data[0] = 9;
  expect(kept.get(0)).toBe(8);
});

test('closures, promises and class instances get their arrays', async () => {
  const a = np.ones(5000);
  const results = [
    np.fuse(() => {
      const b = a.add(1);
      return () => b;
    })(),
    np.fuse(async () => a.add(2))(),
    np.fuse(() => new Map([[0, a.add(3)]]))(),
  ];
  a.fill(0);
  expect([results[0](), await results[1], results[2].get(0)].map((each) => each.get(0))).toEqual([2, 3, 4]);
});

test('an integer that wraps is still warned of', () => {
  expect(
    warningsOf("np.fuse((a) => a.add(100).sum())(np.full(5000, 200, { dtype: 'uint8' }))").map(
      ([code]) => code,
    ),
  ).toEqual(['NDFOLD_INTEGER_WRAP']);
});
