const { Worker } = require('node:worker_threads');
const np = require('ndfold');
const later = require('ndfold/promises');
const verbs = require('ndfold/table');
const { expectError } = require('../../support/helpers.js');
const { Rng } = require('../../support/rng.js');
const { plainOf, tableOf, valuesOf } = require('../support.js');

const {
  aggregate,
  columnNames,
  concatenate,
  distinct,
  format,
  lookup,
  mask,
  pivot,
  slice,
  sortBy,
  take,
  toRows,
} = verbs;
const array = (dtype, ...values) => np.array(values, { dtype });
const sizes = (...values) => np.categorical(values, { categories: ['S', 'M', 'L'] });

describe('on many rows, they give what plain loops give', () => {
  const ROWS = 70_000;
  const t = { ...tableOf(ROWS, 3000), row: np.arange(ROWS) };
  const lists = valuesOf(t);
  const rows = lists.row;
  const isGap = (value) => value === null || Number.isNaN(value) || value === -(2n ** 63n);

  test.each([
    [
      ['shop', 'lane', 'gappy'],
      [true, false, true],
    ],
    [
      ['paid', 'at'],
      [true, true],
    ],
    [
      ['user', 'at', 'x'],
      [false, false, false],
    ],
    [['row'], [false]],
  ])('sortBy %j', (names, descending) => {
    const compare = (a, b) => {
      for (const [i, name] of names.entries()) {
        const [x, y] = [lists[name][a], lists[name][b]];
        const order =
          isGap(x) || isGap(y) ? isGap(x) - isGap(y) : ((x > y) - (x < y)) * (descending[i] ? -1 : 1);
        if (order) return order;
      }
      return 0;
    };
    const order = rows.toSorted(compare);
    const sorted = sortBy(t, names, { descending });
    expect([sorted.row.tolist(), sorted.shop.tolist()].join()).toBe(
      [order, order.map((row) => lists.shop[row])].join(),
    );
  });

  test.each([[['shop', 'lane']], [['gappy', 'user', 'paid']]])('distinct %j', (names) => {
    const keyOf = (row) => names.map((name) => lists[name][row]).join();
    const ends = (all) => [...new Map(all.map((row) => [keyOf(row), row])).values()].sort((a, b) => a - b);
    expect(['first', 'last'].map((keep) => distinct(t, names, { keep }).row.tolist().join())).toEqual([
      ends(rows.toReversed()).join(),
      ends(rows).join(),
    ]);
  });

  test.each([
    ['sorted lists', np.categorical],
    ['files', (shop) => np.loadColumns(np.saveColumns(null, { shop, n: np.zeros(shop.length) })).shop],
  ])('lookup by texts from %s', (_, toKey) => {
    const names = [null, ...new Rng(3).shuffled(Array.from({ length: 140_000 }, (_, i) => `shop é${2 * i}`))];
    const places = new Map(names.map((name, i) => [name, i]).slice(1));
    const found = lookup(t, { shop: toKey(names), place: np.arange(names.length) }, { on: 'shop' });
    expect(found.place.tolist().join()).toBe(lists.shop.map((name) => places.get(name) ?? NaN).join());
  });

  test.each([undefined, 'lane'])('lookup as of a time, on %s', (on) => {
    const other = tableOf(300, 5, 2);
    const theirs = valuesOf(other);
    const expected = rows.map((row) => {
      let best = NaN;
      theirs.at.forEach((at, i) => {
        const isNear = !isGap(at) && at <= lists.at[row] && lists.at[row] - at <= 7200n;
        if (isNear && (!on || theirs.lane[i] === lists.lane[row]) && !(at < theirs.at[best])) best = i;
      });
      return best;
    });
    const quotes = {
      at: other.at.astype('datetime64[ms]'),
      ...(on && { lane: other.lane }),
      place: np.arange(300),
    };
    const options = { on, asOf: 'at', tolerance: '2h' };
    expect(lookup(t, quotes, options).place.tolist().join()).toBe(expected.join());
    expect(
      sortBy(lookup(sortBy(t, 'at'), quotes, options), 'row')
        .place.tolist()
        .join(),
    ).toBe(expected.join());
  });

  test('pivot, where most cells are empty', () => {
    const grid = pivot(t, { rows: 'shop', columns: 'user', values: 'row', fold: 'max' });
    const cells = new Map(rows.map((row) => [`${lists.shop[row]},${lists.user[row]}`, row]));
    const expected = grid.rows
      .tolist()
      .map((shop) => grid.columns.tolist().map((user) => cells.get(`${shop},${user}`) ?? NaN));
    expect([grid.values.shape, grid.values.tolist().join()]).toEqual([[3001, 41], expected.join()]);
  });

  test('the promise forms give the same, and work on another thread', async () => {
    const shops = { shop: distinct(t, 'shop').shop, 7: np.arange(3001) };
    const calls = [
      ['sortBy', t, ['user', 'x'], { descending: [true, false] }],
      ['distinct', t, 'shop', { keep: 'last' }],
      ['distinct', t],
      ['lookup', t, shops, { on: 'shop', fillValue: { 7: -1 } }],
      ['describe', t],
      [
        'pivot',
        { ...t, lane: np.cut(t.lane, [-5, -4, 0, 9]) },
        { rows: 'lane', columns: 'user', values: 'x', fold: ['quantile', { q: 0.1 }] },
      ],
      ['take', t, [3, 1]],
      ['mask', t, 'paid'],
      ['concatenate', [t, t]],
    ];
    const seen = (result) =>
      JSON.stringify([
        Object.keys(result),
        result.values?.ndim === 2 ? result : columnNames(result),
        Object.values(result).map((column) => [column.dtype, column]),
      ]);
    const sent = jest.spyOn(Worker.prototype, 'postMessage');
    for (const [name, ...args] of calls) {
      const result = await (later.table[name] ?? later[name])(...args);
      expect([sent.mock.lastCall[0].request.name, seen(result) === seen(verbs[name](...args))]).toEqual([
        name,
        true,
      ]);
    }
    sent.mockRestore();
    await expect(later.sortBy(t, 'shops')).rejects.toThrow("sortBy: names: no column is named 'shops'");
    await expect(later.sortBy(t, 'x', { signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: 'AbortError',
    });
  });
});

describe('columns', () => {
  test('any layout, list or typed array will do, and keeps its type', () => {
    const t = {
      strided: np.arange(6).slice('::-2'),
      typed: Int16Array.of(1, 2, 3),
      texts: ['a', null, 'c'],
      dates: [new Date(1), null, new Date(3)],
      half: array('float16', 3, 2, 1),
    };
    expect(plainOf(sortBy(t, 'half'))).toEqual([
      ['strided', 'float64', [1, 3, 5]],
      ['typed', 'int16', [3, 2, 1]],
      ['texts', 'text', ['c', null, 'a']],
      ['dates', 'datetime64[ms]', [3n, -(2n ** 63n), 1n]],
      ['half', 'float16', [1, 2, 3]],
    ]);
    const objects = np.array([{ a: 1 }, 'b'], { dtype: 'object' });
    expect(take({ objects }, [1, 0]).objects.tolist()).toEqual(['b', { a: 1 }]);
  });

  test('a sorted table has memory of its own, even if no row has moved', () => {
    const t = { x: np.arange(3) };
    sortBy(t, 'x').x.fill(9);
    expect(t.x.tolist()).toEqual([0, 1, 2]);
  });

  test('declared categories keep their order, in sortBy, pivot and concatenate', () => {
    const t = {
      size: sizes('L', null, 'S', 'L'),
      shop: np
        .categorical([...'abcz'])
        .slice(':3')
        .take([0, 1, 1, 0]),
    };
    expect([false, true].map((descending) => sortBy(t, 'size', { descending }).size.tolist())).toEqual([
      ['S', 'L', 'L', null],
      ['L', 'L', 'S', null],
    ]);
    expect(JSON.stringify(pivot(concatenate([t, t]), { rows: 'size', columns: 'shop' }))).toBe(
      '{"rows":["S","M","L",null],"columns":["a","b"],"values":[[0,2],[0,0],[4,0],[0,2]]}',
    );
    expect(
      sortBy({ k: np.categorical([null, 'b', 'a'], { categories: ['a', null, 'b'] }) }, 'k').k.tolist(),
    ).toEqual(['a', 'b', null]);
  });

  test('names such as __proto__ and 2024 are just columns, and keep their order', async () => {
    const file = Buffer.from('land,2024,__proto__,7\nb,1,x,3\na,2,y,4\n');
    const names = ['land', '2024', '__proto__', '7'];
    for (const t of [
      np.loadColumns(file, { header: true }),
      await later.loadColumns(file, np.sniff(file, { header: true })),
    ]) {
      const sorted = await later.sortBy(
        lookup(concatenate([mask(t, [true, true])]), { land: ['a', 'b'] }, { on: 'land' }),
        '__proto__',
        { descending: true },
      );
      expect([columnNames(sorted), format(sorted).split(/\s+/).slice(0, 4)]).toEqual([names, names]);
      expect(String(np.saveColumns(null, sorted, { columns: columnNames(sorted) }))).toMatch(
        /^land,'?2024,__proto__,'?7\na,2,y,4\n/,
      );
      expect(JSON.stringify(toRows(sorted, { json: true })[0])).toBe(
        '{"7":4,"2024":2,"land":"a","__proto__":"y"}',
      );
    }
    expect(columnNames(aggregate({ k: [1] }, { by: 'k', folds: { 1: ['count'] } }))).toEqual(['k', '1']);
  });

  test('a key of very many columns', () => {
    const t = Object.fromEntries(
      Array.from({ length: 300 }, (_, i) => [`c${i}`, [0.5, 0.5, i < 299 ? 0.5 : 1]]),
    );
    expect(distinct(t, { keep: 'last' }).c299.tolist()).toEqual([0.5, 1]);
  });

  test('the two zeros are one key', () => {
    const t = { x: [0, -0, 0], row: [0, 1, 2] };
    expect([
      distinct(t, 'x').row.size,
      sortBy(t, 'x').row.tolist(),
      lookup(t, { x: [-0], y: [5] }, { on: 'x' }).y.tolist(),
    ]).toEqual([1, [0, 1, 2], [5, 5, 5]]);
  });
});

describe('lookup', () => {
  const matches = (own, other, options = { on: 'k' }) =>
    lookup({ k: own }, { k: other, place: np.arange(other.size ?? other.length) }, options).place.tolist();

  test('keys of different dtypes match only where they are equal', () => {
    expect(matches(array('int64', 2n ** 53n + 1n, 2n ** 53n, 1n), [2 ** 53, 1.5, 1, 2 ** 63])).toEqual([
      NaN,
      0,
      2,
    ]);
    expect(matches([2 ** 53, 3], array('int64', 2n ** 53n + 1n, 3n))).toEqual([NaN, 1]);
    expect(matches(array('uint64', 2n ** 64n - 1n, 4n), array('int8', -1, 4))).toEqual([NaN, 1]);
    expect(matches(array('uint8', 0, 1), array('int32', 256, 1))).toEqual([NaN, 1]);
    expect(
      matches(array('datetime64[D]', '1970-01-02', '1970-01-03'), array('datetime64[h]', 49, 24)),
    ).toEqual([1, NaN]);
    expect(matches(np.categorical([5, 6]), array('int32', 6))).toEqual([NaN, 0]);
  });

  test('as of compares 64 bits exactly, and its tolerance cannot overflow', () => {
    const far = 2n ** 63n - 1n;
    expect(
      matches(array('int64', far - 1n, far), array('int64', -far, far), { asOf: 'k', tolerance: 5 }),
    ).toEqual([NaN, 1]);
    expect(matches(array('int64', 2n, 3n), [2.5, 0.5], { asOf: 'k', tolerance: 1 })).toEqual([NaN, 0]);
    expect(
      matches(array('datetime64[m]', 1, 2), array('datetime64[m]', 0), { asOf: 'k', tolerance: '90s' }),
    ).toEqual([0, NaN]);
  });

  test('a column with only gaps matches nothing, whatever its type', () => {
    expect([matches(['a'], [NaN]), matches([null], [1]), matches(['a'], [])]).toEqual([[NaN], [NaN], [NaN]]);
  });

  test('fillValue is for numbers, for text, or for each column', () => {
    const other = { k: [1], n: [5n], x: [0.5], paid: [true], name: ['a'], day: array('datetime64[D]', 0) };
    const filled = (fillValue, table = other) =>
      toRows(lookup({ k: [2] }, table, { on: 'k', fillValue }), { json: true })[0];
    expect(filled(0)).toEqual({ k: 2, n: 0, x: 0, paid: false, name: null, day: null });
    expect(filled('?', { k: [1], x: [1], name: ['a'] })).toEqual({ k: 2, x: null, name: '?' });
    expect(filled({ n: -1, paid: true, day: '2024-03-01' })).toEqual({
      k: 2,
      n: -1,
      x: null,
      paid: true,
      name: null,
      day: '2024-03-01',
    });
    expectError(() => filled(undefined), 'ValueError', /column 'n' is int64.*give fillValue/);
    expectError(() => filled(-1), 'ValueError', /column 'paid' holds/);
  });

  test('it works within derive', () => {
    const rates = { currency: ['EUR', 'NOK'], rate: [1, 0.125] };
    const { total } = aggregate(Buffer.from('currency,paid\nNOK,16\nEUR,1\nNOK,8'), {
      derive: (t) => ({ euros: lookup(t, rates, { on: 'currency' }).rate.multiply(t.paid) }),
      folds: { total: ['sum', 'euros'] },
    });
    expect(total.tolist()).toEqual([4]);
  });
});

test('an empty cell of a pivot is an empty group', () => {
  const t = { a: ['x', 'y'], b: [1, 2], n: [5n, 6n], x: [0.5, 2], who: ['ann', 'bo'] };
  const cells = (values, fold, fillValue) =>
    pivot(t, { rows: 'a', columns: 'b', values, fold, fillValue }).values.tolist()[0];
  expect([
    cells('n'),
    cells('x', 'prod'),
    cells('n', 'mean'),
    cells('n', 'min', 0),
    cells('n', 'sum', NaN),
    cells('who', 'first'),
    cells('who', 'countDistinct'),
  ]).toEqual([
    [5n, 0n],
    [0.5, 1],
    [5, NaN],
    [5n, 0n],
    [5, NaN],
    ['ann', null],
    [1n, 0n],
  ]);
  expectError(() => cells('n', 'min'), 'ValueError', /no min of column 'n'; give fillValue/);
});

test('concatenate matches by name, and widens where nothing is lost', () => {
  const parts = [
    { n: array('int32', 1), at: array('datetime64[D]', 1), who: ['a'] },
    {},
    { who: [NaN], at: array('datetime64[s]', 5), n: [0.5] },
  ];
  expect(plainOf(concatenate(parts))).toEqual([
    ['n', 'float64', [1, 0.5]],
    ['at', 'datetime64[s]', [86_400n, 5n]],
    ['who', 'text', ['a', null]],
  ]);
});

test('slice counts as an array does', () => {
  const x = [0, 1, 2, 3];
  for (const bounds of [[], [1], [-1], [undefined, 2], [3, 1], [-9, Infinity]])
    expect(slice({ x }, ...bounds).x.tolist()).toEqual(x.slice(...bounds));
});

test('format aligns wide letters, shows control codes as escapes, and leaves out the middle', () => {
  const t = {
    'na\x1bme': ['日本', 'e\u0301\n', null, 'x', 'y'],
    paid: [1234567.891, 1 / 3, NaN, 1e-9, -Infinity],
    wait: array('timedelta64[s]', 1, 2, 3, null, 5),
    day: array('datetime64[D]', 0, 1, 2, 3, 4),
  };
  expect(format(t, { maxRows: 4 }).split('\n')).toEqual([
    'na\\u001bme        paid       wait  day',
    '日本        1234567.89         1s  1970-01-01',
    'e\u0301\\u000a       0.333333         2s  1970-01-02',
    '…                    …          …  …',
    'x                 1e-9  (missing)  1970-01-04',
    'y            -Infinity         5s  1970-01-05',
    '5 rows',
  ]);
  expect([format({ a: [] }), format({})]).toEqual(['a', '']);
});

const T = { k: [1, 2], name: ['a', 'b'] };
const gone = np.ones(2000);
gone.dispose();

test.each([
  [
    () => sortBy({ a: [1], b: [1, 2] }, 'a'),
    'ValueError',
    /^sortBy: column 'b': expected 1 rows, as 'a' has, got 2/,
  ],
  [() => sortBy(T, 'nam'), 'ValueError', /no column is named 'nam'; did you mean 'name'/],
  [() => sortBy(T, 'toString'), 'ValueError', /no column is named 'toString'/],
  [() => sortBy(T, []), 'ValueError', /at least one column/],
  [() => sortBy(T, ['k'], { descending: [true, true] }), 'ValueError', /each of 1 names/],
  [() => sortBy(T, 'k', { desc: true }), 'TypeError', /unknown option 'desc'/],
  [() => sortBy([T], 'k'), 'TypeError', /a record of columns/],
  [() => toRows({ a: np.ones([1, 1]) }), 'ValueError', /column 'a': expected one axis/],
  [() => toRows({ a: np.categorical(T) }), 'TypeError', /column 'a': expected one column/],
  [() => toRows({ gone }), 'TypeError', /column 'gone'.*disposed/],
  [() => take(T, [2]), 'IndexError', /from -2 to 1/],
  [() => take(T, [true, false]), 'TypeError', /mask takes/],
  [() => mask(T, [true]), 'ValueError', /each of 2 rows/],
  [() => mask(T, 'k'), 'TypeError', /column 'k', which is float64/],
  [() => concatenate([T, { k: [1] }]), 'ValueError', /tables\[1\] lacks column 'name'/],
  [
    () => concatenate([T, { k: ['1'], name: ['c'] }]),
    'TypeError',
    /column 'k': it is float64 in tables\[0\], and text in tables\[1\]/,
  ],
  [() => concatenate([{ k: [0.5] }, { k: [2n ** 53n + 1n] }]), 'ValueError', /column 'k'.*would round/],
  [() => lookup(T, { k: ['1'] }, { on: 'k' }), 'TypeError', /column 'k' is float64 in t and text in other/],
  [
    () => lookup(T, { k: [new Date()] }, { on: 'k' }),
    'TypeError',
    /column 'k' is float64 in t and datetime64\[ms\] in other/,
  ],
  [() => lookup(T, { id: [1] }, { on: 'k' }), 'ValueError', /in other: no column is named 'k'/],
  [() => lookup(T, T, { on: 'k' }), 'ValueError', /both tables have column 'name'/],
  [
    () => lookup(T, { name: ['b', 'b'] }, { on: 'name' }),
    'ValueError',
    /other has 2 rows where column 'name' is 'b'/,
  ],
  [
    () => lookup(T, { k: [1] }, { on: 'k', unmatched: 'error' }),
    'ValueError',
    /row 1, where column 'k' is 2, has no match/,
  ],
  [() => lookup(T, { k: [1] }, {}), 'TypeError', /on: give/],
  [() => lookup(T, { k: [1] }, { on: 'k', tolerance: 1 }), 'TypeError', /goes with asOf/],
  [() => lookup(T, { k: [1] }, { asOf: 'k', tolerance: -1 }), 'ValueError', /0 or more/],
  [() => lookup(T, { name: ['a'] }, { asOf: 'name' }), 'TypeError', /column 'name', which is text/],
  [
    () => lookup(T, { k: [1], y: [1] }, { on: 'k', fillValue: { z: 1 } }),
    'ValueError',
    /fillValue: no column is named 'z'/,
  ],
  [
    () => pivot(T, { rows: 'k', columns: 'name', values: 'x' }),
    'ValueError',
    /values: no column is named 'x'/,
  ],
  [
    () => pivot(T, { rows: 'k', columns: 'name', values: 'name' }),
    'TypeError',
    /column 'name' is text, which has no sum/,
  ],
  [
    () => pivot(T, { rows: 'k', columns: 'name', values: 'k', fold: 'summ' }),
    'ValueError',
    /did you mean 'sum'/,
  ],
  [
    () => pivot({ a: np.arange(5e4), b: np.arange(5e4) }, { rows: 'a', columns: 'b' }),
    'ValueError',
    /'a' and 'b' have 50000 × 50000/,
  ],
])('%s is refused', (call, name, message) => expectError(call, name, message));
