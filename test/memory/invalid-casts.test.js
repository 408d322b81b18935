const np = require('ndfold');
const { onEveryRuntime } = require('../support/addon.js');
const { INTEGERS } = require('../support/arrays.js');
const { warningsOf } = require('../support/helpers.js');

const warning = (text) => ['NDFOLD_INVALID_CAST', expect.stringMatching(text)];

test('a cast to integers warns once for each kind of value and dtype', () => {
  const found = warningsOf(`
    const cast = (values, dtype) => np.array(values).astype(dtype);
    cast([1.5, -2e9, 300], 'int32'); cast([300], 'uint8'); cast([NaN], 'bool'); cast([NaN], 'float32');
    np.isin(Int32Array.of(1), [NaN]); np.array([NaN]).astype('timedelta64[s]');
    await new Promise(setImmediate); warnings.push('none so far');
    cast([1, NaN], 'int32'); cast([NaN], 'int32'); cast([NaN, -Infinity], 'int32');
    cast([NaN], 'uint8'); cast([1e30], 'int64');`);
  expect(found).toEqual([
    'none so far',
    warning('float64 to int32 met NaN'),
    warning('float64 to int32 met an infinity'),
    warning('float64 to uint8 met NaN'),
    warning('float64 to int64 met a value far outside'),
  ]);
});

test.each([
  'np.array(gappy, { dtype })',
  'gappy.astype("float16").astype(dtype)',
  'np.full(2, gappy, { dtype })',
  'np.insert(out, 0, gappy)',
  'np.concatenate([gappy], { dtype, casting: "unsafe" })',
  'np.add(gappy, 1, { dtype, casting: "unsafe" })',
  'np.sqrt([4, -1], { out, casting: "unsafe" })',
  'np.sum(gappy, { dtype })',
  'np.cumsum(gappy, { out })',
  'np.max(gappy.reshape([2, 1]), { axis: 1, out })',
  'np.linspace(0, NaN, 2, { dtype })',
  'np.fuse((x) => x.add(1).astype(dtype).sum())(long)',
  'await later.sum(long, { dtype })',
])('%s warns', (call) => {
  const found = warningsOf(`
    const [dtype, gappy, out] = ['int32', np.array([1, NaN]), np.zeros(2, { dtype: 'int32' })];
    const long = np.append(np.ones(500_000), NaN);
    ${call};`);
  expect(found).toEqual([warning('to int32 met NaN')]);
});

test.each(INTEGERS)('floats that %s holds are cut towards zero', (dtype) => {
  const wholes = Array.from({ length: 40_003 }, (_, i) => i % 127);
  onEveryRuntime(() => {
    for (const from of ['float16', 'float32', 'float64']) {
      for (const length of [5, wholes.length]) {
        const cast = np.add(wholes.slice(0, length), 0.75).astype(from).astype(dtype);
        expect(Array.from(cast.data, Number).join()).toBe(wholes.slice(0, length).join());
      }
    }
  });
});
