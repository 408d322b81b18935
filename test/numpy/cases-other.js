// Random calls of everything but reductions and scans: each maker returns [args, options].

const np = require('ndfold');
const { DTYPES, FLOATS, INTEGERS, elementsOf, randomArray, randomShape } = require('../support/arrays.js');
const {
  anyArray,
  indexArray,
  maybe,
  narrower,
  oneAxis,
  outArray,
  scalar,
  slice,
  someAxes,
} = require('./draw.js');

function ufunc(arity, givesBool = false) {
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

function positions(rng, length, highest) {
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

function countOf(obj, length) {
  if (typeof obj === 'string') return np.broadcastTo(0, [length]).slice(obj).size;
  return obj.dtype === 'bool' ? elementsOf(obj).filter(Boolean).length : (obj.size ?? obj.length ?? 1);
}

function insert(rng) {
  const [arr, options, axis, shape] = alongAxis(rng);
  const obj = positions(rng, shape[axis], shape[axis]);
  const count = countOf(obj, shape[axis]);
  const slot = shape.with(axis, count === 1 ? rng.int(0, 3) : count);
  const given = typeof obj === 'number' ? [slot[axis], ...slot.toSpliced(axis, 1)] : slot;
  const sameDType = rng.chance(0.6);
  // Which of two faults is reported is no promise, so a value that may not fit gets a sound position.
  const lone = () => (typeof obj === 'string' ? rng.pick([scalar(rng), NaN]) : rng.pick([0, 7, 2.5, true]));
  const values = rng.chance(0.3)
    ? lone()
    : anyArray(rng, {
        shape: narrower(rng, given),
        ...(sameDType ? { dtype: arr.dtype } : { flavour: 'small' }),
      });
  return [[arr, obj, values], options];
}

function joined(sameShapes, extra) {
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
  ...Object.fromEntries(
    ['add', 'subtract', 'multiply', 'divide', 'minimum', 'maximum'].map((name) => [name, ufunc(2)]),
  ),
  ...Object.fromEntries(
    ['equal', 'notEqual', 'less', 'lessEqual', 'greater', 'greaterEqual', 'logicalAnd', 'logicalOr'].map(
      (name) => [name, ufunc(2, true)],
    ),
  ),
  ...Object.fromEntries(['negative', 'abs', 'sqrt'].map((name) => [name, ufunc(1)])),
  ...Object.fromEntries(['logicalNot', 'isnan', 'isfinite'].map((name) => [name, ufunc(1, true)])),
  where(rng) {
    const x = anyArray(rng);
    const y = rng.chance(0.3) ? rng.pick([1, 2.5, true]) : anyArray(rng, { shape: narrower(rng, x.shape) });
    return [
      [
        anyArray(rng, { shape: narrower(rng, x.shape), dtype: rng.pick(['bool', 'bool', 'float64']) }),
        ...rng.shuffled([x, y]),
      ],
      {},
    ];
  },

  insert,
  delete(rng) {
    const [arr, options, axis, shape] = alongAxis(rng);
    return [[arr, positions(rng, shape[axis], shape[axis] - 1)], options];
  },
  take(rng) {
    const [a, options, axis, shape] = alongAxis(rng);
    const mode = rng.pick(['raise', 'raise', 'wrap', 'clip']);
    const reach = mode === 'raise' ? shape[axis] : 3 * shape[axis];
    const indices = indexArray(
      rng,
      rng.pick([[], [0], [3], [2, 3], [Math.min(shape[axis], 5000)]]),
      -reach,
      reach - 1,
    );
    return [[a, indices], { ...options, mode }];
  },
  append(rng) {
    const [arr, options, axis, shape] = alongAxis(rng);
    return [[arr, anyArray(rng, { shape: shape.with(axis, rng.int(0, 3)) })], options];
  },
  concatenate: joined(false, ['axis', 'dtype']),
  stack: joined(true, ['axis', 'dtype']),
  hstack: joined(false, ['dtype']),
  vstack: joined(false, ['dtype']),
  columnStack: joined(false, []),
  diff(rng) {
    const a = anyArray(rng);
    const end = [0.2, () => anyArray(rng, { shape: [] })];
    return [
      [a],
      maybe(rng, {
        n: [0.4, () => rng.int(-1, 4)],
        axis: [0.6, () => oneAxis(rng, a.ndim)],
        prepend: end,
        append: end,
      }),
    ];
  },

  nonzero: (rng) => [[anyArray(rng, { flavour: 'small' })], {}],
  flatnonzero: alone,
  flip: withAxis(someAxes),
  squeeze: withAxis(someAxes),
  copy: withOrder,
  ravel: withOrder,
  transpose(rng) {
    const a = anyArray(rng);
    return [[a], maybe(rng, { axes: [0.7, () => rng.shuffled(a.shape.map((_, axis) => axis))] })];
  },
  reshape(rng) {
    const [[a], options] = withOrder(rng, 'CFA');
    const shape = rng
      .shuffled([...a.shape, 1])
      .reduce(
        (merged, length) =>
          merged.length > 0 && rng.chance(0.4)
            ? merged.with(-1, merged.at(-1) * length)
            : [...merged, length],
        [],
      );
    return [[a, rng.chance(0.3) ? shape.with(0, rng.pick([-1, -1, 7])) : shape], options];
  },
  moveaxis(rng) {
    const a = anyArray(rng);
    return [[a, oneAxis(rng, a.ndim), oneAxis(rng, a.ndim)], {}];
  },
  expandDims(rng) {
    const a = anyArray(rng);
    return [[a, someAxes(rng, a.ndim + 1)], {}];
  },
  broadcastTo(rng) {
    const shape = randomShape(rng);
    return [[anyArray(rng, { shape: narrower(rng, shape) }), shape], {}];
  },
  array(rng) {
    const dtype = rng.pick(DTYPES);
    const a = anyArray(rng, { flavour: INTEGERS.includes(dtype) ? 'small' : undefined });
    return [[INTEGERS.includes(a.dtype) ? anyArray(rng, { dtype: a.dtype }) : a], { dtype }];
  },
  arange(rng) {
    const dtype = rng.pick(['float64', 'float64', 'float32', 'int32', 'int64']);
    return [
      [rng.int(-40, 40) / 4, rng.int(-400, 400) / 4, rng.pick([1, 2, -1, 0.1, 0.3, -0.7, 7.5])],
      { dtype },
    ];
  },
  linspace: (rng) => [
    [rng.int(-40, 40) / 3, rng.int(-400, 400) / 7],
    maybe(rng, {
      num: [0.8, () => rng.int(-1, 40)],
      endpoint: [0.3, () => false],
      dtype: [0.3, () => rng.pick(['float32', 'int32', 'int64'])],
    }),
  ],

  sort: withAxis((rng, ndim) => (rng.chance(0.2) ? null : oneAxis(rng, ndim))),
  searchsorted(rng) {
    const dtype = rng.pick(DTYPES);
    const values = elementsOf(anyArray(rng, { dtype, flavour: comparable(rng, dtype) })).sort();
    const v = rng.chance(0.2)
      ? scalar(rng)
      : anyArray(rng, { dtype: rng.chance(0.6) ? dtype : undefined, flavour: comparable(rng, dtype) });
    const needles = v.dtype && rng.chance(0.3) ? new np.NDArray(elementsOf(v).sort(), { dtype: v.dtype }) : v;
    return [
      [new np.NDArray(values, { dtype }), needles],
      maybe(rng, { side: [0.6, () => rng.pick(['left', 'right'])] }),
    ];
  },
  unique(rng) {
    const byAxis = rng.chance(0.3);
    const a = anyArray(rng, { flavour: byAxis ? 'small' : undefined });
    const flag = [0.35, () => true];
    return [
      [a],
      maybe(rng, {
        returnIndex: flag,
        returnInverse: flag,
        returnCounts: flag,
        equalNan: [0.2, () => false],
        axis: [byAxis ? 1 : 0, () => oneAxis(rng, a.ndim)],
      }),
    ];
  },
  setdiff1d(rng) {
    const dtype = rng.pick(DTYPES);
    const flavour = comparable(rng, dtype);
    return [
      [
        anyArray(rng, { dtype, flavour }),
        anyArray(rng, { shape: [rng.int(0, 12)], dtype: rng.chance(0.6) ? dtype : undefined, flavour }),
      ],
      {},
    ];
  },
  histogram(rng) {
    const dtype = rng.pick([...INTEGERS, ...FLOATS, ...FLOATS]);
    const a = anyArray(rng, { dtype, flavour: dtype.endsWith('int64') ? 'small' : undefined });
    const edges = () =>
      new np.NDArray(Float64Array.from(new Set(rng.list(rng.int(2, 9), () => rng.int(-8, 44) / 4))).sort());
    return [
      [a],
      maybe(rng, {
        bins: [0.8, () => (rng.chance(0.7) ? rng.pick([0, 1, 3, 9, 13, 39, 50]) : edges())],
        range: [0.4, () => [rng.int(-4, 4) / 2, rng.int(4, 30) / 3]],
        weights: [
          0.3,
          () =>
            anyArray(rng, { shape: [...a.shape], dtype: rng.pick(['float64', 'int64']), flavour: 'small' }),
        ],
        density: [0.2, () => true],
      }),
    ];
  },
  bincount(rng) {
    const x = anyArray(rng, {
      shape: [rng.pick([0, 1, 9, 300, 70_000])],
      dtype: rng.pick(['bool', 'int8', 'int32', 'int64', 'uint8', 'uint16']),
      flavour: 'small',
    });
    return [
      [x],
      maybe(rng, {
        weights: [0.4, () => anyArray(rng, { shape: [x.size] })],
        minlength: [0.4, () => rng.int(-1, 14)],
      }),
    ];
  },

  'random.rand': (rng) => [rng.list(rng.int(0, 2), () => rng.int(0, 40)), {}],
  'random.normal': (rng) => [
    [],
    maybe(rng, {
      loc: [0.5, () => 50.5],
      scale: [0.5, () => rng.pick([10, 0.25, -1])],
      size: [0.8, () => [rng.int(0, 9)]],
    }),
  ],
  'random.randint': (rng) => [
    [rng.pick([0, 0, 1, -5, -(2n ** 63n)])],
    maybe(rng, {
      high: [
        0.9,
        () => rng.pick([1, 2, 2, 10, 100, 256, 40_000, 2 ** 32, 2 ** 40, 2n ** 63n, 2n ** 64n, [2, 10, 100]]),
      ],
      size: [0.8, () => [rng.int(1, 300), 3]],
      dtype: [0.7, () => rng.pick(['bool', ...INTEGERS])],
    }),
  ],
};
