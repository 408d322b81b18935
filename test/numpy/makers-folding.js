// Random calls of reductions and scans: each maker returns [args, options].

const { anyArray, indexArray, maybe, narrower, oneAxis, outArray, someAxes } = require('./draw.js');
const { DTYPES, FLOATS, INTEGERS, isFloat, randomArray } = require('../support/arrays.js');

function reducedShape({ shape }, { axis, keepdims }, absent = null) {
  const given = axis === undefined ? absent : axis;
  const axes =
    given === null ? shape.map((_, i) => i) : [given].flat().map((i) => (i < 0 ? i + shape.length : i));
  return shape.flatMap((length, i) => (axes.includes(i) ? (keepdims ? [1] : []) : [length]));
}

/** Floats that are cast to integers must be in range: beyond it, NumPy's answer varies by CPU. */
function input(rng, { casts, flavour }) {
  return anyArray(rng, { flavour: casts ? 'small' : flavour });
}

function reductionCall(allowed, { flavour, outs, dtypes = DTYPES, axes = someAxes, absent } = {}) {
  return (rng) => {
    const casts = rng.chance(0.35);
    const a = input(rng, { casts, flavour: flavour && rng.pick(flavour) });
    const all = {
      axis: [0.75, () => (rng.chance(0.08) ? null : axes(rng, a.ndim))],
      keepdims: [0.25, () => rng.chance(0.8)],
      dtype: [casts ? 0.6 : 0, () => rng.pick(dtypes)],
      initial: [0.3, () => rng.pick([0, 1, 5, 2.5, 100, true])],
      where: [a.ndim > 0 ? 0.25 : 0, () => randomArray(rng, 'bool', narrower(rng, a.shape))],
      ddof: [0.4, () => rng.pick([1, 1, 2, 0.5])],
      out: [
        casts ? 0.5 : 0,
        (options) => outArray(rng, rng.pick(outs?.(a, options) ?? DTYPES), reducedShape(a, options, absent)),
      ],
    };
    const names = ['axis', 'keepdims', ...allowed];
    return [
      [a],
      maybe(rng, Object.fromEntries(Object.entries(all).filter(([name]) => names.includes(name)))),
    ];
  };
}

/** A float product soon outgrows any integer, and is then cast as the CPU pleases. */
const productOuts = (a, { dtype = a.dtype }) =>
  isFloat(dtype) ? FLOATS : INTEGERS.filter((out) => (out === 'uint64') === (dtype === 'uint64'));

function scanCall(extra = {}, { flavour, outs, dtypes = DTYPES, absent = null } = {}) {
  return (rng) => {
    const casts = rng.chance(0.35);
    const a = input(rng, { casts, flavour: flavour && rng.pick(flavour) });
    const shapeOf = ({ axis = absent, includeInitial }) => {
      const shape = axis === null || a.ndim === 0 ? [a.size] : [...a.shape];
      if (includeInitial && (axis ?? 0) < shape.length && axis >= -shape.length)
        shape[((axis ?? 0) + shape.length) % shape.length]++;
      return shape;
    };
    const options = maybe(rng, {
      axis: [0.8, () => oneAxis(rng, a.ndim)],
      dtype: [casts ? 0.6 : 0, () => rng.pick(dtypes)],
      ...extra,
      out: [casts ? 0.6 : 0, (given) => outArray(rng, rng.pick(outs?.(a, given) ?? DTYPES), shapeOf(given))],
    });
    return [[a], options];
  };
}

function segmentsCall(flavour) {
  return (rng) => {
    const a = anyArray(rng, { least: 1, flavour });
    const axis = rng.int(0, a.ndim - 1);
    const indices = indexArray(rng, [rng.int(0, 8)], 0, a.shape[axis] - 1);
    if (rng.chance(0.7)) indices.data.sort();
    return [[a, indices], { axis }];
  };
}

const TOTAL = ['dtype', 'initial', 'where', 'out'];
const EXTREME = ['initial', 'where', 'out'];
const PRODUCT = { flavour: ['unit', 'small', 'special'], outs: productOuts };
const STATISTIC = { dtypes: FLOATS, outs: () => FLOATS };
const GAPPY = { ...STATISTIC, flavour: ['gappy', 'special', 'wide'] };
const POSITION = { axes: oneAxis, outs: () => ['int64'] };
const LOGICAL = { dtypes: ['bool'], outs: () => ['bool'], flavour: ['small', 'special'], absent: 0 };
const withInitial = { includeInitial: [0.6, () => true] };

/** The makers of a ufunc's `reduce`, `accumulate` and `reduceat`. */
function foldingCalls(traits = {}) {
  const all = { ...traits, absent: 0 };
  return {
    reduce: reductionCall(TOTAL, all),
    accumulate: scanCall({}, all),
    reduceat: segmentsCall(all.flavour?.[0]),
  };
}

/** The same for a ufunc that is applied step by step, and of its `outer`. */
function chainedCalls() {
  const values = (rng) =>
    anyArray(rng, { dtype: rng.pick(['int64', 'int64', 'float64']), least: 1, flavour: 'small' });
  const along = (extra) => (rng) => {
    const a = values(rng);
    return [[a], maybe(rng, { axis: [0.7, () => rng.int(0, a.ndim - 1)], ...extra })];
  };
  return {
    reduce: along({ keepdims: [0.3, () => true], initial: [0.3, () => 1] }),
    accumulate: along({}),
    outer: (rng) => [
      rng.list(2, () => anyArray(rng, { shape: rng.list(rng.int(1, 2), () => rng.int(0, 3)) })),
      {},
    ],
  };
}

module.exports = {
  chainedCalls,
  EXTREME,
  GAPPY,
  LOGICAL,
  POSITION,
  PRODUCT,
  STATISTIC,
  TOTAL,
  foldingCalls,
  reductionCall,
  scanCall,
  withInitial,
};
