// Every other function, at 1e6 elements.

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

function rows(calls, make, note = '') {
  return calls.split(' ').map((call) => ({
    name: call + (note && `, ${note}`),
    call,
    make,
  }));
}

module.exports = [
  ...rows('prod cumprod cumulativeProd multiply.accumulate', () => [nearOne(values(N))]),
  ...rows('min max argmin argmax countNonzero mean var std cumulativeSum diff maximum.accumulate', () => [
    values(N),
  ]),
  ...rows('any', () => [lastOnly(true)], 'to the end'),
  ...rows('all', () => [lastOnly(false)], 'to the end'),
  ...rows('nansum nanmin nanmax nanargmin nanargmax nanmean nanvar nanstd nancumsum', () => [gappy(N)]),
  ...rows('nanprod nancumprod', () => [nearOne(gappy(N))]),
  ...rows('max argmax mean std', () => [values(SQUARE), { axis: 0 }], 'axis 0'),
  ...rows('add.reduceat', () => [values(N), np.arange(0n, BigInt(N), 30n)], 'by 30'),

  ...rows(
    'add subtract multiply divide minimum maximum equal notEqual less lessEqual greater greaterEqual',
    () => [values(N), values(N)],
  ),
  ...rows('multiply', () => [values(N), 1.5], 'by a scalar'),
  ...rows('subtract', () => [values(SQUARE), values(1000)], 'a row'),
  ...rows('subtract', () => [values([N / 4, 4]), values(4)], 'a row of 4'),
  ...rows('divide', () => [values(SQUARE), np.add(values([1000, 1]), 1)], 'by a column'),
  ...rows('add', () => [values(SQUARE), values(SQUARE).T], 'a transpose'),
  ...rows('negative abs sqrt isnan isfinite copy', () => [values(N)]),
  ...rows('logicalAnd logicalOr', () => [mask(N, 0.5), mask(N, 0.5)]),
  ...rows('logicalNot nonzero flatnonzero', () => [mask(N, 0.5)]),
  ...rows('where', () => [mask(N, 0.5), values(N), values(N)]),
  ...rows('delete', () => [values(N), N / 2], 'one'),
  ...rows('delete', () => [values(N), positions(N / 10, N)], '1e5 positions'),
  ...rows('append', () => [values(N), values(10)]),
  ...rows('concatenate stack hstack vstack columnStack', () => [[values(N / 2), values(N / 2)]]),
  ...rows('take', () => [values(N), positions(N, N)]),
  ...rows('take', () => [values(SQUARE), positions(1000, 1000), { axis: 1 }], 'axis 1'),
  ...rows('zeros ones', () => [N]),
  ...rows('full', () => [N, 1.5]),
  ...rows('zerosLike onesLike', () => [values(N)]),
  ...rows('arange', () => [0.5, N]),
  ...rows('linspace', () => [0, 1, { num: N }]),
  ...rows('array', () => [values(N), { dtype: 'float32' }], 'as float32'),
  ...rows('flip transpose ravel squeeze', () => [values(SQUARE)], 'a view'),
  ...rows('expandDims', () => [values(SQUARE), 1], 'a view'),
  ...rows('moveaxis', () => [values(SQUARE), 0, 1], 'a view'),
  ...rows('broadcastTo', () => [values(1000), SQUARE], 'a view'),
  ...rows('reshape', () => [values(N), SQUARE], 'a view'),
  ...rows('searchsorted', () => [np.sort(values(N)), values(N)]),
  ...rows('searchsorted', () => [np.sort(values(N)), np.sort(values(N))], 'sorted needles'),
  ...rows('histogram', () => [values(N), { bins: 50 }]),
  ...rows('bincount', () => [values(N, 'int64')]),

  ...rows('sort unique median', () => [values(N)]),
  ...rows('sort median', () => [values(SQUARE), { axis: 1 }], 'axis 1'),
  ...rows('setdiff1d', () => [positions(N, N), positions(N, N)]),
  ...rows('isin', () => [positions(N, N).astype('int32'), positions(1000, N).astype('int32')], 'int32'),
  ...rows('isin', () => [values(N).round(3), values(100).round(3)]),
  ...rows('setxor1d union1d intersect1d', () => [positions(N, N), positions(N, N)]),
  ...rows('positive fabs degrees radians square reciprocal sign floor rint signbit isinf trimZeros', () => [
    values(N),
  ]),
  ...rows('nextafter copysign fmin floorDivide remainder divmod', () => [values(N), values(N)]),
  ...rows(
    'gcd lcm floorDivide remainder divmod bitwiseAnd',
    () => [positions(N, N), positions(N, N).add(1)],
    'int64',
  ),
  ...rows('bitwiseCount invert', () => [positions(N, N)], 'int64'),
  ...rows('power', () => [positions(N, 100), 3], 'int64'),
  ...rows('power', () => [values(N), 2], 'of 2'),
  ...['float64', 'float32'].flatMap((dtype) => [
    ...rows('exp exp2 expm1 log log2 log10 log1p sin cos tanh', () => [values(N, dtype).multiply(5)], dtype),
    ...rows('power logaddexp', () => [values(N, dtype).multiply(5), values(N, dtype)], dtype),
  ]),
  ...rows('clip', () => [values(N), 0.25, 0.75]),
  ...rows('round nanToNum argsort', () => [values(N)]),
  ...rows('isclose', () => [values(N), values(N)]),
  ...rows('array', () => [values(N).multiply(1e4), { dtype: 'int32' }], 'as int32'),
  ...rows('roll repeat tile', () => [values(N), 3]),
  ...rows('random.rand', () => [N]),
  ...rows('random.normal', () => [{ size: N }]),
  ...rows('random.randint', () => [1000, { size: N }]),
];
