const np = require('ndfold');
const { expectError } = require('../support/helpers.js');

const at = (text, unit) => np.array(text, { dtype: `datetime64[${unit}]` });

test('elements come out as Dates, bigints or null', () => {
  expect([
    at('1969-12-31T23:59:59.5', 'ms').item(),
    at('1970-01-01T00:00:01', 'ns').item(),
    at('NaT', 'D').item(),
  ]).toEqual([new Date(-500), 1_000_000_000n, null]);
  expect([
    np.array([new Date(5)]).dtype,
    at(['2024-03'], 'M').toJSON(),
    at('2024-03-01', 'D').subtract('2024-02-01').item(),
  ]).toEqual(['datetime64[ms]', ['2024-03'], 29n]);
});

test('a coarser unit rounds down, also before 1970', () => {
  const t = at(['1969-12-31T23:59:59', '2000-02-29T12:00:00', 'NaT'], 's');
  expect(['D', 'M', 'Y', 'W'].map((unit) => t.astype(`datetime64[${unit}]`).toJSON())).toEqual([
    ['1969-12-31', '2000-02-29', null],
    ['1969-12', '2000-02', null],
    ['1969', '2000', null],
    ['1969-12-25', '2000-02-24', null],
  ]);
});

test('what would lose a value is an error', () => {
  expectError(() => at(['2300-01-01'], 'D').astype('datetime64[ns]'), 'OverflowError', /datetime64\[ns\]/);
  expectError(
    () => at(['2300-01-01'], 'D').less(at(['2000-01-01'], 'ns')),
    'OverflowError',
    /datetime64\[ns\]/,
  );
  expectError(() => at('2023-02-29', 'D'), 'ValueError', /2023-02-29/);
  expectError(() => at(['2024-01-01'], 'D').add(at(['2024-01-01'], 'D')), 'TypeError', /not defined/);
  expectError(() => np.insert(at(['2024-01-01'], 'D'), 0, 2.5), 'ValueError', /2\.5/);
});

test('arange, keys and folds', () => {
  const days = np.arange('2024-02-27', '2024-03-02', { dtype: 'datetime64[D]' });
  expect(days.toJSON()).toEqual(['2024-02-27', '2024-02-28', '2024-02-29', '2024-03-01']);
  const by = np.floorTime(days, '1M');
  expect(['min', 'max', 'mean', 'median'].map((name) => np[name](days, { by }).toJSON()[0])).toEqual([
    '2024-02-27',
    '2024-02-29',
    '2024-02-28',
    '2024-02-28',
  ]);
  expect(np.searchsorted(days, '2024-02-28T12:00')).toBe(2);
});

test('every float16 survives float64 and back, and halfway cases go to even', () => {
  const halves = new np.NDArray(
    Uint16Array.from({ length: 0x7c01 }, (_, bits) => bits),
    { dtype: 'float16' },
  );
  const values = halves.astype('float64');
  expect([values.get(1), values.get(0x3c00), values.get(-2), values.get(-1)]).toEqual([
    2 ** -24,
    1,
    65504,
    Infinity,
  ]);
  expect(values.tolist()).toEqual(halves.tolist());
  const middles = values.slice(':-2').add(values.slice('1:-1')).divide(2);
  const bitsOf = (floats) =>
    [floats.astype('float16'), np.array(floats.tolist(), { dtype: 'float16' })].map((each) =>
      each.toTypedArray().join(),
    );
  const expected = (choose) =>
    Array(2).fill(Array.from({ length: middles.size }, (_, bits) => choose(bits)).join());
  expect(bitsOf(middles)).toEqual(expected((bits) => bits + (bits % 2)));
  expect(bitsOf(middles.multiply(1 + 2 ** -40))).toEqual(expected((bits) => bits + 1));
  expect([
    np.ones(5000, { dtype: 'float16' }).sum(),
    np.full(70_000, 3, { dtype: 'float16' }).mean(),
  ]).toEqual([5000, 3]);
});

test.each([
  ['float16', '<f2'],
  ['datetime64[us]', '<M8[us]'],
  ['timedelta64[D]', '<m8[D]'],
])('%s goes through .npy, .npz and serialize', (dtype, descr) => {
  const a = np.array(
    [
      [1, NaN],
      [-3, 4],
    ],
    { dtype },
  ).T;
  const bytes = np.save(null, a);
  expect(bytes.toString('latin1')).toContain(`'descr': '${descr}'`);
  for (const back of [
    np.load(bytes),
    np.load(np.savezCompressed(null, { a })).get('a'),
    np.deserialize(structuredClone(np.serialize(a))),
  ])
    expect([back.dtype, back.tolist()]).toEqual([dtype, a.tolist()]);
});

test('a quantile is cut toward the nearer value, and a median toward zero', () => {
  const spans = (ticks) => np.array(ticks, { dtype: 'timedelta64[s]' });
  expect(np.quantile(spans([0, 1, 10]), [0.2, 0.3, 0.7, 0.9]).tolist()).toEqual([0n, 1n, 4n, 9n]);
  expect([np.median(spans([0, 3])), np.median(spans([-3, 0]))]).toEqual([1n, -1n]);
  const most = 2n ** 63n - 1n;
  const [least, middle, greatest] = np.quantile(spans([-most, most]), [0, 0.5, 1]).tolist();
  expect([least, greatest]).toEqual([-most, most]);
  expect(Math.abs(Number(middle))).toBeLessThanOrEqual(1);
  expect([np.median(spans([-most, most])), np.median(spans([most - 2n, most]))]).toEqual([0n, most - 1n]);
});
