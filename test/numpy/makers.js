// Random calls that several functions share: each maker returns [args, options].

const { anyArray, indexArray, maybe, narrower, oneAxis, outArray, scalar, slice } = require('./draw.js');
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

module.exports = {
  alone,
  alongAxis,
  comparable,
  editedPositions,
  joiningCall,
  ufuncCall,
  withAxis,
  withOrder,
};
