// What each fold gives in a table, against the function of its name and against exact arithmetic.

const np = require('ndfold');
const { aggregate, Aggregator } = require('ndfold/table');
const { assertAllclose, assertArrayEqual } = require('ndfold/testing');
const { distancesOf, powerSum, ratio, total, toWhole } = require('../support/exact.js');
const { expectError } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');
const { listOf, plainOf, tableOf, valuesOf } = require('./support.js');

const base = tableOf(3000, 12);
const table = {
  ...base,
  single: base.gappy.astype('float32'),
  half: base.gappy.astype('float16'),
  small: base.units.astype('int8'),
  unsigned: base.units.abs().astype('uint64'),
  weight: base.units.abs().add(1),
  length: base.at.subtract(base.at.slice(':1')),
};
const NUMBERS = ['near', 'gappy', 'single', 'half', 'units', 'small', 'unsigned', 'paid'];
const ORDERED = [...NUMBERS, 'at', 'length'];
const SIGNED = ORDERED.filter((name) => name !== 'paid');

const each = (folds, columns, ...options) =>
  folds.flatMap((fold) =>
    columns.flatMap((column) => [{}, ...options].map((own) => [fold, [column].flat(), own])),
  );
const q = (value, more) =>
  each(['quantile', 'nanquantile'], SIGNED).map(([fold, columns]) => [fold, columns, { q: value, ...more }]);
const where = { where: 'paid' };

const CASES = [
  ...each(['sum', 'nansum'], [...NUMBERS, 'length'], where),
  ...each(
    ['sum', 'nansum'],
    ['units', 'paid'],
    { dtype: 'int8' },
    { dtype: 'bool' },
    { initial: 5 },
    { overflow: 'throw' },
    { dtype: 'float32' },
  ),
  ...each(['sum', 'nansum'], ['x', 'gappy'], { precision: 'exact' }, { initial: 0.5 }),
  ['nansum', ['gappy'], { dtype: 'int32' }],
  ...each(['prod', 'nanprod'], ['near', 'units', 'small'], where, { initial: 3 }),
  ...each(['mean', 'nanmean'], ORDERED, where),
  ['mean', ['units'], { dtype: 'int64' }],
  ...each(['var', 'nanvar', 'std', 'nanstd'], NUMBERS, where, { ddof: 1 }),
  ...each(['skew', 'kurtosis'], ['near', 'gappy', 'units'], { bias: false }, { skipNan: true }),
  ...each(
    ['covariance', 'correlation', 'slope'],
    [
      ['near', 'gappy'],
      ['at', 'units'],
    ],
    { skipNan: true },
    where,
  ),
  ...each(['min', 'max', 'nanmin', 'nanmax'], ORDERED, where),
  ...each(['min', 'nanmax'], ['gappy', 'small'], { initial: 7 }),
  ...each(['min', 'max', 'nanmin', 'nanmax'], ['at'], { initial: '2023-11-20T00:00:00' }),
  ...each(['ptp'], SIGNED),
  ...each(['argmin', 'argmax', 'nanargmin', 'nanargmax'], ORDERED),
  ...each(['any', 'all', 'countNonzero'], NUMBERS, where),
  ...each(['count', 'countDistinct'], [...ORDERED, 'user'], { skipNan: true }, where),
  ...each(['first', 'last'], [...ORDERED, 'user'], { skipNan: true }),
  ...each(['median', 'nanmedian'], SIGNED, where),
  ...q(0.3),
  ...q(0.8, { method: 'lower', ...where }),
  ...q(0.5, { method: 'inverted_cdf', weights: 'weight' }),
  ['percentile', ['near'], { q: 95 }],
  ['nanpercentile', ['gappy'], { q: 5 }],
  ...each(['average'], ['near', 'units', 'single'], { weights: 'weight' }),
];

function byFunction(fold, columns, { q: fraction, ...options }, by) {
  const named = ['where', 'weights']
    .filter((name) => name in options)
    .map((name) => [name, table[options[name]]]);
  const args = [...columns.map((name) => table[name]), ...(fraction === undefined ? [] : [fraction])];
  return np[fold](...args, { ...options, ...Object.fromEntries(named), by });
}

test('the cases have every reduction that takes a key', () => {
  let message;
  try {
    aggregate(table, { folds: { a: ['?', 'x'] } });
  } catch (error) {
    ({ message } = error);
  }
  const known = 16 + Number(/and (\d+) more/.exec(message)[1]);
  expect(new Set([...CASES.map(([fold]) => fold), 'approxQuantile']).size).toBe(known);
});

test.each([['shop'], [['lane', 'shop']], [undefined]])('each fold by %j is what its function gives', (by) => {
  const key = by
    ? np.categorical(Object.fromEntries([by].flat().map((name) => [name, table[name]])))
    : np.zeros(3000);
  const folds = Object.fromEntries(
    CASES.map(([fold, columns, options], i) => [`f${i}`, [fold, ...columns, options]]),
  );
  const result = aggregate(table, { by, folds });
  for (const name of by ? [by].flat() : [])
    expect(result[name].tolist()).toEqual(key.categories[name].tolist());
  CASES.forEach((own, i) => {
    const [found, wanted] = [result[`f${i}`], byFunction(...own, key)];
    const rtol = { float64: 1e-11, float32: 1e-5, float16: 2e-3 }[wanted.dtype];
    expect([own, listOf(found)[0]]).toEqual([own, listOf(wanted)[0]]);
    if (rtol) assertAllclose(found, wanted, { rtol, atol: 1e-13, message: JSON.stringify(own) });
    else expect([own, listOf(found)]).toEqual([own, listOf(wanted)]);
  });
});

describe('a sum of floats', () => {
  const sumOf = (x) =>
    aggregate({ x: np.array(x, { dtype: 'float64' }) }, { folds: { s: ['sum', 'x'] } }).s.get(0);

  test('is rounded once, at every size', () => {
    const rng = new Rng(3);
    for (let scale = -1074; scale < 960; scale += 7) {
      const x = rng.list(rng.pick([3, 40, 600]), () =>
        rng.chance(0.1) ? 0 : (rng.real() - 0.5) * 2 ** rng.int(0, 55) * 2 ** scale,
      );
      const { whole, unit } = toWhole(x);
      expect([scale, sumOf(x)]).toEqual([scale, ratio(total(whole), unit)]);
    }
  });

  test('has the same bits in any order, however far apart its terms are', () => {
    const rng = new Rng(4);
    for (let round = 0; round < 60; round++) {
      const x = rng.list(520, () => (rng.real() - 0.5) * 2 ** rng.int(-200, 200));
      const terms = [...x, ...x.slice(round).map((value) => -value)];
      const { whole, unit } = toWhole(terms);
      const [found, largest] = [sumOf(terms), Math.max(...x.map(Math.abs))];
      expect(sumOf(rng.shuffled(terms))).toBe(found);
      expect(Math.abs(found - ratio(total(whole), unit))).toBeLessThanOrEqual(
        terms.length * 2 ** -116 * largest + 2 ** -52 * Math.abs(found),
      );
    }
  });

  test.each([
    [[], 0],
    [[0.1, 0.2, 0.3], 0.6],
    [[2 ** 53, 1, 2 ** -60], 2 ** 53 + 2],
    [[2 ** 53, 1], 2 ** 53],
    [[1e308, 1e308, -1e308], 1e308],
    [[1e308, 1e308], Infinity],
    [[5e-324, 5e-324], 1e-323],
    [[1, -Infinity], -Infinity],
    [[Infinity, -Infinity], NaN],
    [[NaN, 1], NaN],
  ])('of %j is %d', (x, sum) => expect(sumOf(x)).toBe(sum));
});

test.each([
  ['a large offset', (rng) => 1.7e12 + rng.real() - 0.5],
  ['a first value far from the rest', (rng, i) => (i === 0 ? 0 : 1.7e12 + 0.1)],
  ['a steep trend', (rng, i) => i ** 3 + rng.real()],
  ['two values', (rng, i) => (i % 2 ? 0.1 : 0.3)],
])('one pass gives the variance of %s to 13 digits', (_, draw) => {
  const rng = new Rng(5);
  const x = rng.list(200_000, (i) => draw(rng, i));
  const { distances, unit } = distancesOf(x);
  const exact = ratio(powerSum(distances, 2), unit ** 2n * BigInt(x.length));
  assertAllclose(aggregate({ x }, { folds: { v: ['var', 'x'] } }).v, [exact], { rtol: 1e-13 });
});

test('approxQuantile is within its bound', () => {
  const folds = {
    near: ['approxQuantile', 'y', { q: 0.5, relativeError: 0.001 }],
    top: ['approxQuantile', 'gappy', { q: 1, skipNan: true }],
  };
  const y = table.x.abs();
  const { near, top } = aggregate({ ...table, y }, { by: 'shop', folds });
  assertAllclose(near, np.median(y, { by: table.shop }), { rtol: 0.001 });
  expect(top.tolist()).toEqual(np.nanmax(table.gappy, { by: table.shop }).tolist());
});

describe('where', () => {
  const rows = {
    k: ['b', 'a', 'c', 'a', 'b'],
    n: np.array([5, 1, 9, 3, 7], { dtype: 'int32' }),
    ok: [false, true, false, true, true],
  };

  test('drops the groups that it leaves empty, and positions count all rows', () => {
    const folds = {
      rows: ['count'],
      top: ['argmax', 'n'],
      first: ['first', 'n'],
      mid: ['median', 'n'],
      kinds: ['countDistinct', 'n'],
      p: ['approxQuantile', 'n', { q: 0 }],
    };
    expect(valuesOf(aggregate(rows, { where: 'ok', by: 'k', folds }))).toEqual({
      k: ['a', 'b'],
      rows: [2n, 1n],
      top: [3n, 4n],
      first: [1, 7],
      mid: [2, 7],
      kinds: [2n, 1n],
      p: [1, 7],
    });
    expect(valuesOf(aggregate(rows, { where: 'ok', folds }))).toMatchObject({
      rows: [3n],
      top: [4n],
      first: [1],
      mid: [3],
    });
  });

  test("of one fold leaves the group, with that fold's value for no rows", () => {
    const ok = { where: 'ok' };
    const folds = {
      rows: ['count', ok],
      sum: ['sum', 'n', ok],
      mean: ['mean', 'n', ok],
      name: ['last', 'k', ok],
      min: ['min', 'n', { ...ok, initial: 99 }],
    };
    expect(valuesOf(aggregate(rows, { by: 'k', folds }))).toEqual({
      k: ['a', 'b', 'c'],
      rows: [2n, 1n, 0n],
      sum: [4n, 7n, 0n],
      mean: [2, 7, NaN],
      name: ['a', 'b', null],
      min: [1, 7, 99],
    });
    for (const fold of ['min', 'first', 'argmin', 'ptp'])
      expectError(
        () => aggregate(rows, { by: 'k', folds: { a: [fold, 'n', ok] } }),
        'ValueError',
        /^aggregate: folds.a: the group 'c' has no element/,
      );
  });
});

test('keys of every kind ascend, with the missing one last', () => {
  const groups = (k) =>
    plainOf(aggregate({ k }, { by: 'k', folds: { n: ['count'] } })).map(([, ...rest]) => rest);
  const counts = (...list) => ['int64', list.map(BigInt)];
  expect(groups([NaN, 2, -0, 0, NaN])).toEqual([['float64', [0, 2, NaN]], counts(2, 1, 2)]);
  expect(groups(['é', null, '', '\ud800', 'z', null])).toEqual([
    ['text', ['', 'z', 'é', '\ud800', null]],
    counts(1, 1, 1, 1, 2),
  ]);
  expect(groups([true, false, true])).toEqual([['bool', [false, true]], counts(1, 2)]);
  expect(groups(BigUint64Array.of(2n ** 63n, 1n))).toEqual([['uint64', [1n, 2n ** 63n]], counts(1, 1)]);
  expect(groups([new Date(5), null, new Date(-5)])).toEqual([
    ['datetime64[ms]', [-5n, 5n, -(2n ** 63n)]],
    counts(1, 1, 1),
  ]);
  const sizes = np.categorical(['large', 'small', 'large'], { categories: ['small', 'medium', 'large'] });
  expect(groups(sizes)).toEqual([['text', ['small', 'large']], counts(1, 2)]);
});

test('no rows give no groups, or with no key one row', () => {
  const folds = {
    rows: ['count'],
    sum: ['sum', 'x'],
    mean: ['mean', 'x'],
    mid: ['median', 'x'],
    last: ['last', 'x'],
    p: ['approxQuantile', 'x', { q: 0.5 }],
  };
  const none = { k: np.categorical(['a']).slice(':0'), x: np.zeros(0) };
  expect(valuesOf(aggregate(none, { folds }))).toEqual({
    rows: [0n],
    sum: [0],
    mean: [NaN],
    mid: [NaN],
    last: [NaN],
    p: [NaN],
  });
  expect(plainOf(aggregate(none, { by: 'k', folds })).slice(0, 3)).toEqual([
    ['k', 'text', []],
    ['rows', 'int64', []],
    ['sum', 'float64', []],
  ]);
  expect(valuesOf(new Aggregator({ by: 'k', folds }).result()).mid).toEqual([]);
});

test('any name is just a name', () => {
  const odd = Object.fromEntries([
    ['__proto__', ['a', 'a']],
    ['2024', [1, 2]],
  ]);
  const result = aggregate(odd, { by: '__proto__', folds: { constructor: ['sum', '2024'] } });
  expect(plainOf(result)).toEqual([
    ['__proto__', 'text', ['a']],
    ['constructor', 'float64', [3]],
  ]);
});

test.each([
  [{ folds: { a: ['summ', 'x'] } }, 'ValueError', /folds.a: no fold is named 'summ'; did you mean 'sum'/],
  [{ folds: { a: ['cumsum', 'x'] } }, 'ValueError', /no fold is named 'cumsum'/],
  [
    { folds: { a: ['sum', 'unit'] } },
    'ValueError',
    /folds.a: no column is named 'unit'; did you mean 'units'/,
  ],
  [{ by: 'shp', folds: {} }, 'ValueError', /by: no column is named 'shp'/],
  [{ folds: { a: ['sum', 'user'] } }, 'TypeError', /sum takes numbers, and column 'user' is text/],
  [{ folds: { a: ['sum', 'at'] } }, 'TypeError', /has no meaning/],
  [{ folds: { a: ['sum'] } }, 'TypeError', /takes the name of one column/],
  [{ folds: { a: 'sum' } }, 'TypeError', /expected a fold and its column/],
  [{ folds: { a: ['sum', 'x', { axis: 0 }] } }, 'TypeError', /axis/],
  [{ folds: { a: ['quantile', 'x'] } }, 'TypeError', /q: expected a number/],
  [{ folds: { a: ['quantile', 'x', { q: 2 }] } }, 'ValueError', /from 0 to 1/],
  [{ folds: { a: ['approxQuantile', 'x', { q: 0.5, relativeError: 0 }] } }, 'ValueError', /relativeError/],
  [
    { folds: { a: ['sum', 'small', { dtype: 'int8', overflow: 'throw' }] } },
    'OverflowError',
    /folds.a: a total does not fit int8/,
  ],
  [{ where: 'units', folds: { a: ['count'] } }, 'TypeError', /where: expected the name of a bool column/],
  [{ by: 'shop', folds: { shop: ['count'] } }, 'ValueError', /two columns named 'shop'/],
  [{ folds: {} }, 'ValueError', /at least one/],
  [{}, 'TypeError', /folds: expected/],
  [{ folds: { a: ['count'] }, delimiter: ';' }, 'TypeError', /delimiter: it is an option for reading files/],
  [{ folds: { a: ['count'] }, derive: () => 1 }, 'TypeError', /derive's result: expected a record/],
  [{ folds: { a: ['count'] }, derive: async (t) => t }, 'TypeError', /got a promise/],
  [
    { folds: { a: ['count'] }, derive: (t) => ({ x: t.x, y: t.y.slice('1:') }) },
    'ValueError',
    /column 'y': expected 3000 rows, as 'x' has/,
  ],
])('%j is refused', (options, name, message) => expectError(() => aggregate(table, options), name, message));

test('keys that come late and then recur, as days do, get their own rows', () => {
  const rows = np.arange(300_000, { dtype: 'int64' });
  const table = { day: rows.floorDivide(7001).multiply(86_400_000), lane: rows.mod(5), rows };
  const found = aggregate(table, { by: ['day', 'lane'], folds: { total: ['sum', 'rows'] } });
  const totals = Array(43 * 5).fill(0n);
  for (let row = 0; row < rows.size; row++) totals[5 * Math.floor(row / 7001) + (row % 5)] += BigInt(row);
  expect(found.total.tolist()).toEqual(totals);
});

test('a known key that repeats beside a new one keeps its rows', () => {
  const run = (first, count) => np.repeat(np.arange(first, first + count), 3).multiply(1_000_003);
  const state = new Aggregator({ by: 'key', folds: { rows: ['count'] } });
  for (const first of [0, 50, 25]) state.update({ key: run(first, 100) });
  const times = (key) => [0, 50, 25].filter((first) => key >= first && key < first + 100).length;
  expect(state.result().rows.tolist().map(Number)).toEqual(
    Array.from({ length: 150 }, (_, key) => 3 * times(key)),
  );
});

test('keys that are close, far apart, or each in turn, are counted as a Map counts them', () => {
  const rng = new Rng(5);
  for (let trial = 0; trial < 60; trial++) {
    const key = rng
      .list(4, () => {
        const [first, step] = [rng.pick([0, -5000, 70_000, 1e6, 2 ** 40]), rng.pick([1, -1, 7, 8, 9, 1000])];
        const [length, repeats] = [rng.pick([1, 70, 500, 9000]), rng.pick([1, 1, 3])];
        return Array.from({ length }, (_, i) => first + step * Math.floor(i / repeats));
      })
      .flat();
    const counts = new Map();
    for (const each of key) counts.set(each, (counts.get(each) ?? 0) + 1);
    const found = aggregate(
      { key: np.array(key, { dtype: 'int64' }) },
      { by: 'key', folds: { n: ['count'] } },
    );
    const ascending = [...counts.keys()].sort((a, b) => a - b);
    assertArrayEqual(found.key, ascending);
    assertArrayEqual(
      found.n,
      ascending.map((each) => counts.get(each)),
    );
  }
});
