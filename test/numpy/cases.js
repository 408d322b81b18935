// Seeded random calls, and how their outcomes are compared with NumPy's.

const { createHash } = require('node:crypto');
const np = require('ndfold');
const { STORAGE, storageOf, elementsOf, isFloat } = require('../support/arrays.js');
const { retyped } = require('./retyped.js');
const { Rng } = require('../support/rng.js');

/** By function name. Each test file in test/functions adds its own. */
const MAKERS = new Map();
/** NumPy leaves the sign of a zero to the CPU in these. */
const SIGNLESS_ZERO =
  /^(nan|f)?(min|max)|^(sort|partition|unique|\w+1d|histogram|clip|dot|inner|matmul|vecdot|convolve|correlate|trace)$|median|quantile|percentile/;
/** Their last bits rest on the C library. */
const FROM_C_LIBRARY = /^(random.(normal|randn)|tan|arc\w+|sinh|cosh|cbrt|hypot)$/;

function makeCase(name, seed) {
  const rng = new Rng(
    [...name].reduce((mixed, letter) => Math.imul(mixed, 31) + letter.charCodeAt(0), seed) >>> 0,
  );
  const [args, options] = retyped(name, seed, rng, MAKERS.get(name)(rng));
  return { seed, name, args, options };
}

const base64 = (data) => Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString('base64');

/** As JSON for oracle.py; without the data, as a description. */
function serialise(call, withData) {
  return JSON.stringify(call, function (key, converted) {
    const value = this[key];
    if (typeof value === 'bigint') return { int: String(value) };
    if (typeof value === 'number' && !Number.isFinite(value)) return { float: String(value) };
    if (!(value instanceof np.NDArray)) return converted;
    const { dtype, shape, strides, offset, data } = value;
    return { array: dtype, shape, strides, offset, data: withData ? base64(data) : undefined };
  });
}

/** One NaN for all, since their payloads are not promised. */
function canonical(elements, dtype, name) {
  const signless = SIGNLESS_ZERO.test(name);
  if (dtype === 'float16')
    return elements.map((bits) =>
      (bits & 0x7fff) > 0x7c00 ? 0x7e00 : signless && bits === 0x8000 ? 0 : bits,
    );
  return isFloat(dtype) ? elements.map((x) => (Number.isNaN(x) ? NaN : signless ? x + 0 : x)) : elements;
}

function digest(elements) {
  // A NaN's bits are the engine's to choose, so floats are hashed as text.
  const hasNan = elements.BYTES_PER_ELEMENT >= 4 && elements.some((x) => Number.isNaN(x));
  const content = hasNan ? Array.from(elements, (x) => (Object.is(x, -0) ? '-0' : x)).join() : elements;
  return createHash('sha1').update(content).digest('base64url').slice(0, 8);
}

/** The error's name, or each result as { dtype, shape, elements }; a JS scalar has no dtype. */
function runCase({ seed, name, args, options }) {
  const Generator = np.random.defaultRng([seed, BigInt(seed) << 70n, [seed, 0, 2 ** 40, 5, 6, 7]][seed % 3]);
  const func = name
    .split('.')
    .reduce((holder, key) => holder[key], name.startsWith('Generator.') ? { Generator } : np);
  if (name.startsWith('random.')) np.random.seed(seed % 3 === 0 ? [seed, 7] : seed);
  const untouched = options.out && options.out.data.slice();
  let result;
  try {
    result = func(...args, options);
  } catch (error) {
    if (
      !error.code?.startsWith('ERR_NDFOLD') ||
      !error.message.startsWith(`${name}: `) ||
      /match|message/.test(error.message)
    )
      throw error;
    if (untouched?.some((x, i) => x !== options.out.data[i]))
      throw new Error('a refused call wrote to out', { cause: error });
    return { error: error.name };
  }
  if (options.out && result !== options.out) throw new Error('the call did not return out');
  return {
    results: (Array.isArray(result) ? result : [result]).map((value) =>
      value instanceof np.NDArray
        ? { dtype: value.dtype, shape: [...value.shape], elements: elementsOf(value) }
        : { scalar: value },
    ),
  };
}

/** NumPy's answer in the form that the fixture stores: a digest, or values with their tolerance. */
function condense(name, answer) {
  if (answer.error) return answer.error;
  return answer.results.map(({ dtype, shape, data, tolerance }) => {
    const read = (text, type) => new type(Uint8Array.from(Buffer.from(text, 'base64')).buffer);
    const elements = canonical(read(data, storageOf(dtype)), dtype, name);
    if (!tolerance) return [dtype, shape, digest(elements)];
    return [
      dtype,
      shape,
      Array.from(elements, String),
      Array.from(read(tolerance, Float64Array), (x) => Number(x.toPrecision(2))),
    ];
  });
}

function differenceIn(name, ours, [dtype, shape, expected, tolerance]) {
  let { elements } = ours;
  if ('scalar' in ours && !(dtype in STORAGE)) {
    elements = np.array([ours.scalar], { dtype }).data;
  } else if ('scalar' in ours) {
    const isCount = /arg|countNonzero|searchsorted|^(shape|ndim|size)$/.test(name);
    const type = dtype === 'bool' ? 'boolean' : dtype.endsWith('int64') && !isCount ? 'bigint' : 'number';
    if (typeof ours.scalar !== type || shape.length > 0)
      return `a ${typeof ours.scalar} for NumPy's ${dtype} [${shape}]`;
    elements = STORAGE[dtype].of(isCount ? BigInt(ours.scalar) : ours.scalar);
  } else if (ours.dtype !== dtype || String(ours.shape) !== String(shape)) {
    return `${ours.dtype} [${ours.shape}] for NumPy's ${dtype} [${shape}]`;
  }
  if (!tolerance)
    return digest(canonical(elements, dtype, name)) === expected
      ? undefined
      : `other bits: ${elements.slice(0, 6)}`;
  const isClose = (x, i) =>
    String(x) === expected[i] || Math.abs(Number(x) - Number(expected[i])) <= tolerance[i];
  const at = elements.findIndex((x, i) => !isClose(x, i));
  return at < 0 ? undefined : `${elements[at]} at ${at} for NumPy's ${expected[at]} ± ${tolerance[at]}`;
}

/** What differs between ndfold's outcome and NumPy's condensed one, or undefined. Feeds `hash` ndfold's bits. */
function difference(call, expected, hash) {
  const { error, results } = runCase(call);
  for (const { elements, dtype, scalar } of FROM_C_LIBRARY.test(call.name) ? [] : (results ?? []))
    hash?.update(elements ? digest(canonical(elements, dtype, '')) : String(scalar?.valueOf()));
  let found;
  if (error || typeof expected === 'string') {
    if (error !== expected)
      found = `${error ?? 'a result'} for NumPy's ${typeof expected === 'string' ? expected : 'result'}`;
  } else if (results.length !== expected.length) {
    found = `${results.length} results for NumPy's ${expected.length}`;
  } else {
    found = results.map((ours, i) => differenceIn(call.name, ours, expected[i])).find(Boolean);
  }
  return found && `${found} in ${serialise(call, false)}`;
}

module.exports = { MAKERS, condense, difference, makeCase, serialise };
