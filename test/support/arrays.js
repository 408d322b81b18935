// Seeded arrays of any dtype and layout, built without calling ndfold's kernels.

const np = require('ndfold');

const STORAGE = {
  bool: Uint8Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};
const DTYPES = Object.keys(STORAGE);
const FLOATS = ['float32', 'float64'];
const INTEGERS = DTYPES.filter((dtype) => dtype.includes('int'));
const SPECIALS = [NaN, NaN, Infinity, -Infinity, -0, 0];

const storageOf = (dtype) => STORAGE[dtype] ?? (dtype === 'float16' ? Uint16Array : BigInt64Array);
const isFloat = (dtype) => FLOATS.includes(dtype);
const sizeOf = (shape) => shape.reduce((size, length) => size * length, 1);

/**
 * 'wide' spans the dtype, 'small' is from 0 to 9 and casts to anything, 'special' adds NaN,
 * infinities and zeros to 'wide', 'gappy' adds only NaN, and 'unit' stays near 1.
 */
function randomElement(rng, dtype, flavour) {
  if (dtype === 'bool') return rng.int(0, 1);
  if (isFloat(dtype)) {
    if (flavour === 'small') return rng.int(0, 39) / 4;
    if (flavour === 'unit') return 0.9 + rng.real() / 5;
    if (flavour !== 'wide' && rng.chance(0.15)) return flavour === 'gappy' ? NaN : rng.pick(SPECIALS);
    return (rng.real() - 0.5) * (1 << rng.int(0, 12));
  }
  const small = flavour === 'small' || flavour === 'unit';
  if (!dtype.endsWith('64')) return small ? rng.int(0, 9) : rng.word();
  return small ? BigInt(rng.int(0, 9)) : (BigInt(rng.word()) << 32n) | BigInt(rng.word());
}

/** C or Fortran order, or any order of axes with some reversed, stepped, padded or broadcast. */
function randomLayout(rng, shape, writable) {
  const kind = rng.pick(['C', 'C', 'F', 'any', 'any']);
  const axes = shape.map((_, axis) => axis);
  const strides = [];
  let offset = rng.int(0, 9);
  let span = 1;
  for (const axis of { C: axes.toReversed(), F: axes, any: rng.shuffled(axes) }[kind]) {
    const step = kind === 'any' ? rng.pick([1, 1, 1, 1, -1, -1, 2, -2, 3, writable ? 1 : 0]) : 1;
    strides[axis] = span * step;
    if (step < 0) offset -= strides[axis] * Math.max(shape[axis] - 1, 0);
    span *= Math.max(1, Math.abs(step) * shape[axis]) + (kind === 'any' && rng.chance(0.25) ? 1 : 0);
  }
  return { strides, offset, length: offset + span };
}

function randomArray(rng, dtype, shape, flavour = 'wide', writable = false) {
  const { strides, offset, length } = randomLayout(rng, shape, writable);
  const data = new STORAGE[dtype](length);
  for (let i = 0; i < length; i++) data[i] = randomElement(rng, dtype, flavour);
  return new np.NDArray(data, { shape, strides, offset, dtype });
}

/** Mostly tiny; sometimes empty, long enough for vectors and tiles, or large enough for threads. */
function randomShape(rng, least = 0, large = 0.02) {
  const ndim = Math.max(least, rng.pick([0, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4]));
  const shape = rng.list(ndim, () => (rng.chance(0.03) ? 0 : rng.int(1, 5)));
  if (ndim === 0) return shape;
  const stretch = (size) => {
    const axis = rng.int(0, ndim - 1);
    shape[axis] = Math.ceil((size * (shape[axis] || 1)) / (sizeOf(shape) || size));
  };
  if (rng.chance(0.3)) stretch(rng.int(20, 600));
  if (rng.chance(0.1)) stretch(rng.int(2000, 9000));
  if (rng.chance(large)) stretch(rng.int(50_000, 200_000));
  return shape;
}

/** The stored elements in C order, read one by one. */
function elementsOf({ data, shape, strides, offset, dtype }) {
  const elements = new (storageOf(dtype))(sizeOf(shape));
  let next = 0;
  const walk = (axis, at) => {
    if (axis === shape.length) elements[next++] = data[at];
    else for (let i = 0; i < shape[axis]; i++) walk(axis + 1, at + i * strides[axis]);
  };
  walk(0, offset);
  return elements;
}

module.exports = {
  storageOf,
  DTYPES,
  FLOATS,
  INTEGERS,
  STORAGE,
  elementsOf,
  isFloat,
  randomArray,
  randomShape,
  sizeOf,
};
