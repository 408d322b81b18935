// Every other function, at 1e6 elements. `group` says which mean a row counts toward.

const np = require('ndfold');
const { gappy, mask, positions, values } = require('../harness/data.js');

const N = 1e6;
const SQUARE = [1000, 1000];
const nearOne = (a) => np.add(np.multiply(np.subtract(a, 0.5), 1e-3), 1);
const lastOnly = (value) => {
  const flags = np.full(N, !value);
  flags.set(-1, value);
  return flags;
};

function rows(group, calls, make, note = '', extra = {}) {
  return calls.split(' ').map((call) => ({
    name: call + (note && `, ${note}`),
    call,
    make,
    group,
    target: group === 'unranked' ? undefined : 1,
    ...extra,
  }));
}

module.exports = [
  ...rows('folds', 'prod cumprod cumulativeProd multiply.accumulate', () => [nearOne(values(N))]),
  ...rows(
    'folds',
    'min max argmin argmax countNonzero mean var std cumulativeSum diff maximum.accumulate',
    () => [values(N)],
  ),
  ...rows('folds', 'any', () => [lastOnly(true)], 'to the end'),
  ...rows('folds', 'all', () => [lastOnly(false)], 'to the end'),
  ...rows('folds', 'nansum nanmin nanmax nanargmin nanargmax nanmean nanvar nanstd nancumsum', () => [
    gappy(N),
  ]),
  ...rows('folds', 'nanprod nancumprod', () => [nearOne(gappy(N))]),
  ...rows('folds', 'max argmax mean std', () => [values(SQUARE), { axis: 0 }], 'axis 0'),
  ...rows('folds', 'add.reduceat', () => [values(N), np.arange(0n, BigInt(N), 30n)], 'by 30'),

  ...rows(
    'other',
    'add subtract multiply divide minimum maximum equal notEqual less lessEqual greater greaterEqual',
    () => [values(N), values(N)],
  ),
  ...rows('other', 'multiply', () => [values(N), 1.5], 'by a scalar'),
  ...rows('other', 'subtract', () => [values(SQUARE), values(1000)], 'a row'),
  ...rows('other', 'subtract', () => [values([N / 4, 4]), values(4)], 'a row of 4'),
  ...rows('other', 'divide', () => [values(SQUARE), np.add(values([1000, 1]), 1)], 'by a column'),
  ...rows('other', 'add', () => [values(SQUARE), values(SQUARE).T], 'a transpose'),
  ...rows('other', 'negative abs sqrt isnan isfinite copy', () => [values(N)]),
  ...rows('other', 'logicalAnd logicalOr', () => [mask(N, 0.5), mask(N, 0.5)]),
  ...rows('other', 'logicalNot nonzero flatnonzero', () => [mask(N, 0.5)]),
  ...rows('other', 'where', () => [mask(N, 0.5), values(N), values(N)]),
  ...rows('other', 'delete', () => [values(N), N / 2], 'one'),
  ...rows('other', 'delete', () => [values(N), positions(N / 10, N)], '1e5 positions'),
  ...rows('other', 'append', () => [values(N), values(10)]),
  ...rows('other', 'concatenate stack hstack vstack columnStack', () => [[values(N / 2), values(N / 2)]]),
  ...rows('other', 'take', () => [values(N), positions(N, N)]),
  ...rows('other', 'take', () => [values(SQUARE), positions(1000, 1000), { axis: 1 }], 'axis 1'),
  ...rows('other', 'zeros ones', () => [N]),
  ...rows('other', 'full', () => [N, 1.5]),
  ...rows('other', 'zerosLike onesLike', () => [values(N)]),
  ...rows('other', 'arange', () => [0.5, N]),
  ...rows('other', 'linspace', () => [0, 1, { num: N }]),
  ...rows('other', 'array', () => [values(N), { dtype: 'float32' }], 'as float32'),
  ...rows('other', 'flip transpose ravel squeeze', () => [values(SQUARE)], 'a view'),
  ...rows('other', 'expandDims', () => [values(SQUARE), 1], 'a view'),
  ...rows('other', 'moveaxis', () => [values(SQUARE), 0, 1], 'a view'),
  ...rows('other', 'broadcastTo', () => [values(1000), SQUARE], 'a view'),
  ...rows('other', 'reshape', () => [values(N), SQUARE], 'a view'),
  ...rows('other', 'searchsorted', () => [np.sort(values(N)), values(N)]),
  ...rows('other', 'searchsorted', () => [np.sort(values(N)), np.sort(values(N))], 'sorted needles'),
  ...rows('other', 'histogram', () => [values(N), { bins: 50 }]),
  ...rows('other', 'bincount', () => [values(N, 'int64')]),

  ...rows('unranked', 'sort unique median', () => [values(N)]),
  ...rows('unranked', 'sort median', () => [values(SQUARE), { axis: 1 }], 'axis 1'),
  ...rows('unranked', 'setdiff1d', () => [positions(N, N), positions(N, N)]),
  ...rows('unranked', 'random.rand', () => [N]),
  ...rows('unranked', 'random.normal', () => [{ size: N }]),
  ...rows('unranked', 'random.randint', () => [1000, { size: N }]),
];
