// Random calls that several functions share: each maker returns [args, options].

const np = require('ndfold');
const {
  anyArray,
  filledShape,
  tinyShape,
  indexArray,
  maybe,
  narrower,
  oneAxis,
  outArray,
  scalar,
  slice,
} = require('./draw.js');
const { DTYPES, FLOATS, randomArray, randomShape } = require('../support/arrays.js');

function ufuncCall(arity, givesBool = false) {
  return (rng) => {
    const casts = rng.chance(0.3);
    const flavour = casts ? 'small' : undefined;
    const first = anyArray(rng, { flavour });
    const other = () =>
      rng.chance(0.3)
        ? casts
          ? rng.pick([2, 2.5, true])
          : scalar(rng)
        : anyArray(rng, {
            shape: narrower(rng, first.shape),
            flavour,
            dtype: rng.chance(0.4) ? first.dtype : undefined,
          });
    const options = maybe(rng, {
      dtype: [casts && !givesBool ? 0.5 : 0, () => rng.pick([...DTYPES, ...FLOATS])],
      out: [casts ? 0.6 : 0, () => outArray(rng, rng.pick([...DTYPES, ...FLOATS, ...FLOATS]), first.shape)],
    });
    if (options.out && rng.chance(0.5)) options.where = randomArray(rng, 'bool', narrower(rng, first.shape));
    return [arity === 1 ? [first] : rng.shuffled([first, other()]), options];
  };
}

/** An array, the options that name an axis of it, that axis, and the shape as the call sees it. */
function alongAxis(rng, traits) {
  const a = anyArray(rng, traits);
  if (rng.chance(0.25)) return [a, {}, 0, [a.size]];
  const axis = oneAxis(rng, a.ndim);
  const valid = axis >= -a.ndim && axis < a.ndim;
  return [a, { axis }, valid ? (axis + a.ndim) % a.ndim : 0, a.ndim > 0 ? [...a.shape] : [1]];
}

function editedPositions(rng, length, highest) {
  const count = rng.pick([0, 1, 1, 2, 3, 6, Math.ceil(length / 3), length]);
  return rng.pick([
    () => rng.int(-length - 1, highest + 1),
    () => rng.int(-length, Math.max(highest, 0)),
    () => slice(rng, length),
    () => randomArray(rng, 'bool', [length]),
    () => indexArray(rng, [count], -length, highest),
    () => Array.from(indexArray(rng, [count], -length, highest).data, Number),
  ])();
}

function joiningCall(sameShapes, extra) {
  return (rng) => {
    const shape = randomShape(rng);
    const axis = oneAxis(rng, shape.length);
    const dtype = rng.chance(0.5) ? rng.pick(DTYPES) : undefined;
    const vary = () =>
      sameShapes || Math.abs(axis + 0.5) > shape.length ? shape : shape.with(axis, rng.int(0, 4));
    const parts = rng.list(rng.int(1, 4), () => anyArray(rng, { dtype, shape: vary() }));
    const all = {
      axis: [0.85, () => (!sameShapes && rng.chance(0.15) ? null : axis)],
      dtype: [0.2, () => rng.pick(DTYPES)],
    };
    return [[parts], maybe(rng, Object.fromEntries(extra.map((name) => [name, all[name]])))];
  };
}

const withAxis = (make) => (rng) => {
  const a = anyArray(rng);
  return [[a], maybe(rng, { axis: [0.8, () => make(rng, a.ndim)] })];
};
const alone = (rng) => [[anyArray(rng)], {}];
const withOrder = (rng, orders = 'CFAK') => [
  [anyArray(rng)],
  maybe(rng, { order: [0.7, () => rng.pick(orders)] }),
];

/** NumPy compares these through float64, where ndfold is exact; small values are the same in both. */
const comparable = (rng, dtype) => (dtype.endsWith('int64') ? 'small' : rng.pick(['small', 'special']));

const QUANTILE_METHODS =
  'linear lower higher nearest midpoint inverted_cdf averaged_inverted_cdf closest_observation interpolated_inverted_cdf hazen weibull median_unbiased normal_unbiased'.split(
    ' ',
  );

function quantileCall(whole) {
  return (rng) => {
    const dtype = rng.pick(['float64', 'float64', 'float32', 'int16', 'uint8', 'int64']);
    const a = anyArray(rng, {
      dtype,
      shape: filledShape(rng),
      flavour: FLOATS.includes(dtype) ? rng.pick(['wide', 'small', 'gappy']) : 'small',
    });
    const fraction = () => whole * rng.pick([0, 1, 0.5, 0.25, 0.1, 0.95, rng.real()]);
    const q = rng.chance(0.5)
      ? whole * rng.pick([0.125, 0.375, 0.001])
      : np.array(rng.list(rng.int(1, 4), fraction));
    const options = maybe(rng, {
      axis: [0.7, () => (rng.chance(0.2) && a.ndim > 1 ? [0, -1] : oneAxis(rng, a.ndim))],
      method: [0.8, () => rng.pick([...QUANTILE_METHODS, 'inverted_cdf'])],
      keepdims: [0.2, () => true],
      weights: [
        0.7,
        ({ method, axis }) =>
          method === 'inverted_cdf' && !Array.isArray(axis) ? indexArray(rng, a.shape, 1, 4) : undefined,
      ],
    });
    return [[a, q], options];
  };
}

/** Short lanes are sorted whole, which is what the oracle is asked for. */
function partitionCall(rng) {
  const a = anyArray(rng, { shape: tinyShape(rng, 1).map((length) => length || 1) });
  return [[a, rng.pick([0, -1, 2, [0, 1]])], { axis: oneAxis(rng, a.ndim) }];
}

/** `axis` is the one of the second array that meets the first one's last. */
function productCall(axis, broadcasts = false) {
  return (rng) => {
    const length = () => rng.pick([1, 2, 3, 4, 7, 19, 70]);
    const depth = rng.pick([0, length(), length(), length(), 300]);
    const batch = rng.list(rng.pick([0, 0, 1]), () => rng.int(1, 3));
    const rows = [...batch, ...rng.list(rng.int(batch.length, 1), length)];
    const cols =
      broadcasts && axis === -1
        ? rows.map((each) => rng.pick([1, each]))
        : rng.chance(0.3)
          ? []
          : [...batch, length()];
    const shapes = [
      [...rows, depth],
      cols.toSpliced(Math.max(0, cols.length + axis + 1), 0, rng.chance(0.03) ? 5 : depth),
    ];
    return [shapes.map((shape) => anyArray(rng, { shape, flavour: 'small' })), {}];
  };
}

module.exports = {
  partitionCall,
  productCall,
  quantileCall,
  alone,
  alongAxis,
  comparable,
  editedPositions,
  joiningCall,
  ufuncCall,
  withAxis,
  withOrder,
};
