// Pieces of random calls. A few of each are wrong on purpose, so that errors are compared too.

const np = require('ndfold');
const { DTYPES, randomArray, randomShape } = require('../support/arrays.js');

function anyArray(rng, { dtype = rng.pick([...DTYPES, 'float64', 'float32']), shape, least, flavour } = {}) {
  return randomArray(
    rng,
    dtype,
    shape ?? randomShape(rng, least),
    flavour ?? rng.pick(['wide', 'wide', 'small', 'special']),
  );
}

function oneAxis(rng, ndim) {
  return ndim === 0 || rng.chance(0.03) ? rng.pick([ndim, -ndim - 1]) : rng.int(-ndim, ndim - 1);
}

function someAxes(rng, ndim) {
  if (rng.chance(0.6)) return oneAxis(rng, ndim);
  const axes = rng.shuffled(rng.list(ndim, (axis) => axis)).slice(0, rng.int(0, ndim));
  if (rng.chance(0.04)) axes.push(oneAxis(rng, ndim));
  return axes;
}

/** A shape that broadcasts to the given one. */
function narrower(rng, shape) {
  if (rng.chance(0.02) && shape.every((length) => length < 1000)) return [...shape, 2];
  return rng.chance(0.5)
    ? shape
    : shape.slice(rng.int(0, shape.length)).map((length) => (rng.chance(0.3) ? 1 : length));
}

function outArray(rng, dtype, shape) {
  const wrong = shape.length > 0 && rng.chance(0.03);
  return randomArray(rng, dtype, wrong ? [shape[0] + 2, ...shape.slice(1)] : shape, 'small', true);
}

function scalar(rng) {
  return rng.pick([0, 1, 2, 7, -3, 100, 300, 2.5, -0.75, 5n, 2n ** 40n, true, false]);
}

function slice(rng, length) {
  const bound = () => (rng.chance(0.35) ? '' : rng.int(-length - 2, length + 2));
  return `${bound()}:${bound()}${rng.chance(0.5) ? `:${rng.pick([1, 2, 3, -1, -2])}` : ''}`;
}

/** Signed positions from `low` to `high`, as an array. */
function indexArray(rng, shape, low, high) {
  const size = shape.reduce((a, b) => a * b, 1);
  const values = rng.list(size, () =>
    high < low || rng.chance(0.02 / size) ? high + 1 : rng.int(low, high),
  );
  return new np.NDArray(rng.chance(0.5) ? Int32Array.from(values) : BigInt64Array.from(values, BigInt), {
    shape,
  });
}

/** An options object with each entry present by chance: [probability, make]. */
function maybe(rng, entries) {
  const options = {};
  for (const [name, [probability, make]] of Object.entries(entries))
    if (rng.chance(probability)) options[name] = make(options);
  return options;
}

function tinyShape(rng, least) {
  return rng.list(rng.int(least, 3), () => (rng.chance(0.03) ? 0 : rng.int(1, 4)));
}

/** With at least one axis, and no empty one. */
function filledShape(rng) {
  return randomShape(rng, 1).map((length) => length || 1);
}

function timeArray(
  rng,
  {
    kind = rng.pick(['datetime64', 'timedelta64']),
    unit = rng.pick(['D', 'h', 's', 'ms', 'us']),
    shape = randomShape(rng, 1),
  } = {},
) {
  const { data, strides, offset } = randomArray(rng, 'int64', shape);
  const gaps = rng.pick([0, 0.2]);
  const ticks = data.map((bits) => (rng.chance(gaps) ? -(2n ** 63n) : bits % 30_000n));
  return new np.NDArray(ticks, { shape, strides, offset, dtype: `${kind}[${unit}]` });
}

module.exports = {
  filledShape,
  timeArray,
  tinyShape,
  anyArray,
  indexArray,
  maybe,
  narrower,
  oneAxis,
  outArray,
  scalar,
  slice,
  someAxes,
};
