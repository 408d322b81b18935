const np = require('ndfold');
const { fromRows, toRows } = require('ndfold/table');
const { expectError, runNode } = require('../../support/helpers.js');
const { Rng } = require('../../support/rng.js');
const { plainOf } = require('../support.js');

const NAT = -(2n ** 63n);

// Many rows go through a compiled loop, and few through the general one.
describe.each([1, 1200])('with each row %d times', (times) => {
  const repeated = (rows) => rows.flatMap((row) => Array(times).fill(row));
  const read = (rows, options) =>
    plainOf(fromRows(repeated(rows), options)).map(([name, type, values]) => [
      name,
      type,
      values.filter((_, i) => i % times === 0),
    ]);

  test('values show their types, and come back as they were', () => {
    const rows = [
      { x: 1.5, n: 2n ** 63n - 1n, paid: true, who: 'é\ud800', at: new Date(-1) },
      { x: -0, n: -5n, paid: false, who: null, at: null },
    ];
    expect(read(rows).map(([, type]) => type)).toEqual([
      'float64',
      'int64',
      'bool',
      'text',
      'datetime64[ms]',
    ]);
    expect(toRows(fromRows(repeated(rows)))).toEqual(repeated(rows));
  });

  test('a field that is null, absent or late is a gap, and loses nothing', () => {
    const rows = [
      { none: null, n: 1n, long: 2n ** 53n + 1n, paid: true },
      { paid: null, late: 'a', none: undefined, other: 1 },
    ];
    expect(read(rows)).toEqual([
      ['none', 'float64', [NaN, NaN]],
      ['n', 'float64', [1, NaN]],
      ['long', 'text', ['9007199254740993', null]],
      ['paid', 'text', ['true', null]],
      ['late', 'text', [null, 'a']],
      ['other', 'float64', [NaN, 1]],
    ]);
    expect(read(rows, { columns: ['n', 'paid'], fillValue: 0 })).toEqual([
      ['n', 'int64', [1n, 0n]],
      ['paid', 'bool', [true, false]],
    ]);
    expect(read([{}, { a: 1 }])).toEqual([['a', 'float64', [NaN, 1]]]);
  });

  test('numbers and bigints mix without rounding', () => {
    expect(
      read([
        { a: 1, b: 1 },
        { a: 2n, b: 2n ** 53n + 1n },
      ]),
    ).toEqual([
      ['a', 'float64', [1, 2]],
      ['b', 'int64', [1n, 2n ** 53n + 1n]],
    ]);
  });

  test("a declared type reads a driver's strings, and 0 and 1", () => {
    const columns = {
      price: 'float64',
      id: 'int64',
      n: 'int16',
      paid: 'bool',
      day: 'datetime64[D]',
      at: 'datetime64[us]',
      epoch: 'datetime64[s]',
      zip: 'text',
      wait: 'timedelta64[m]',
    };
    const rows = [
      {
        price: '19.99',
        id: '9007199254740993',
        n: '-3',
        paid: 1,
        day: '1970-01-31',
        at: '1970-01-01 00:00:00.000001+00',
        epoch: 5,
        zip: 501,
        wait: '2h',
      },
      {
        price: 2n,
        id: 7,
        n: 4,
        paid: 'false',
        day: new Date(-1),
        at: new Date(1),
        epoch: '1970-01-01T00:00:09.900Z',
        zip: '00501',
        wait: null,
      },
    ];
    expect(read(rows, { columns }).map(([, , values]) => values)).toEqual([
      [19.99, 2],
      [9007199254740993n, 7n],
      [-3, 4],
      [true, false],
      [30n, -1n],
      [1n, 1000n],
      [5n, 9n],
      ['501', '00501'],
      [120n, NAT],
    ]);
  });

  test('each usual spelling of a time or a number', () => {
    const times = [
      '2024-02-29',
      '2023-12-31 23:59:58',
      '1969-07-20T20:17:40.123Z',
      '2024-01-31T01:02:03.004',
      '0099-01-01',
    ];
    const numbers = ['-0.50', '.5', '1e3', ' 7 ', '-Infinity'];
    const rows = times.map((at, i) => ({
      at,
      x: numbers[i],
      n: ['-12', '+3', '9223372036854775807', '5.00', 2 ** 60][i],
    }));
    expect(
      read(rows, { columns: { at: 'datetime64[ms]', x: 'float64', n: 'int64' } }).map(
        ([, , values]) => values,
      ),
    ).toEqual([
      times.map((text) => BigInt(Date.parse(text.replace(' ', 'T').replace(/(:.*\d)$/, '$1Z')))),
      [-0.5, 0.5, 1000, 7, -Infinity],
      [-12n, 3n, 2n ** 63n - 1n, 5n, 2n ** 60n],
    ]);
  });

  test('any name is just a name', () => {
    const names = ['__proto__', 'constructor', '"; throw 1; //', '\u2028`${x}`\\', '', '2024'];
    const rows = [Object.fromEntries(names.map((name, i) => [name, i])), { '': 1 }];
    const [first, second] = [0, times].map((row) => toRows(fromRows(repeated(rows)))[row]);
    expect([Object.entries(first), Object.getPrototypeOf(first)]).toEqual([
      Object.entries(rows[0]),
      Object.prototype,
    ]);
    expect(names.map((name) => second[name])).toEqual([NaN, NaN, NaN, NaN, 1, NaN]);
  });

  test("a class's getters are read when they are named", () => {
    class Order {
      get id() {
        return 4;
      }
    }
    expect(read([new Order()], { columns: ['id'] })).toEqual([['id', 'float64', [4]]]);
    expectError(() => read([new Order()]), 'ValueError', /name those to read in columns/);
  });

  test.each([
    [
      [{ a: 1 }, { a: 'x' }],
      undefined,
      'TypeError',
      /row \d+, column 'a': expected float64, as in earlier rows, got 'x'/,
    ],
    [[{ a: 'x' }, { a: 1 }], undefined, 'TypeError', /column 'a': expected text/],
    [[{ a: 1 }, { a: 1n }, { a: '1' }], undefined, 'TypeError', /column 'a' has both numbers and '1'/],
    [[{ a: { b: 1 } }], undefined, 'TypeError', /column 'a'.*choose other fields with columns/],
    [[{ a: 2n ** 63n }], undefined, 'OverflowError', /column 'a'/],
    [[{ a: 1 }, null], undefined, 'TypeError', /rows\[\d+\]: expected an object/],
    [[{ a: 1 }, new Map([['a', 1]])], undefined, 'TypeError', /rows\[\d+\]: expected an object/],
    [[{ price: 1 }], ['prise'], 'ValueError', /did you mean 'price'/],
    [[{ a: 1.5 }], { a: 'int32' }, 'ValueError', /column 'a'.*int32 holds, got 1.5/],
    [[{ a: 300 }], { a: 'uint8' }, 'OverflowError', /column 'a'/],
    [[{ a: 2 }], { a: 'bool' }, 'OverflowError', /column 'a'/],
    [[{ a: '' }], { a: 'float64' }, 'ValueError', /column 'a'/],
    [[{ a: '0x10' }], { a: 'float64' }, 'ValueError', /column 'a'/],
    [[{ a: '2023-02-30' }], { a: 'datetime64[D]' }, 'ValueError', /column 'a'.*an ISO date/],
    [[{ a: null }], { a: 'int32' }, 'ValueError', /column 'a' has missing values.*fillValue/],
  ])('%p as %j is refused', (rows, columns, name, message) =>
    expectError(() => read(rows, { columns }), name, message),
  );
});

test('no rows give the columns that are named, and any iterable will do', () => {
  expect([
    fromRows([]),
    plainOf(fromRows([], { columns: { a: 'text', b: 'int64' } })),
    toRows(fromRows(new Set([{ a: 1 }]))),
  ]).toEqual([
    {},
    [
      ['a', 'text', []],
      ['b', 'int64', []],
    ],
    [{ a: 1 }],
  ]);
});

test('for JSON, each column has one type', () => {
  const t = {
    small: [1n, -(2n ** 53n) + 1n],
    long: [1n, 2n ** 53n + 1n],
    x: [NaN, Infinity],
    wait: np.array([90, null], { dtype: 'timedelta64[s]' }),
    hour: np.array(['2024-03-01T10', null], { dtype: 'datetime64[h]' }),
    month: np.categorical(np.array(['2024-03', '1969-12'], { dtype: 'datetime64[M]' })),
  };
  expect(toRows(t, { json: true })).toEqual([
    { small: 1, long: '1', x: null, wait: 90, hour: '2024-03-01T10:00Z', month: '2024-03' },
    { small: -9007199254740991, long: '9007199254740993', x: null, wait: null, hour: null, month: '1969-12' },
  ]);
  const late = np.append(np.zeros(50_000, { dtype: 'int64' }), 2n ** 60n);
  expect(toRows({ late }, { json: true })[0]).toEqual({ late: '0' });
});

test.each(['Y', 'M', 'W', 'D', 'm', 's', 'ms', 'us', 'ns'])(
  'times in %s are listed as toJSON and tolist have them',
  (unit) => {
    const rng = new Rng(4);
    const most = { Y: 4, M: 5, W: 6, D: 7, m: 10, s: 12, ms: 15 }[unit] ?? 18;
    const ticks = rng.list(
      500,
      () => BigInt(Math.round((rng.real() - 0.5) * 10 ** rng.int(0, most))) + BigInt(rng.int(-9, 9)),
    );
    const times = np.array([...ticks, null], { dtype: `datetime64[${unit}]` });
    expect([times.toArray({ json: true }), times.toArray()]).toEqual([times.toJSON(), times.tolist()]);
  },
);

test('toArray takes one axis, and refuses a time beyond a Date', () => {
  expect(np.categorical({ a: [1n], b: ['x'] }).toArray({ json: true })).toEqual([{ a: 1, b: 'x' }]);
  expectError(() => np.ones([1, 1]).toArray(), 'ValueError', /^toArray: .*one axis/);
  expectError(
    () => np.array([9e12], { dtype: 'datetime64[s]' }).toArray(),
    'OverflowError',
    /range of a Date/,
  );
});

test('they work where making code is forbidden, and refuse rows that would fill the heap', () => {
  const program = `
    const [np, { fromRows, toRows }] = [require('ndfold'), require('ndfold/table')];
    console.log(toRows(fromRows(Array.from({ length: 999 }, (_, a) => ({ a })))).at(-1).a);
    try { toRows({ a: np.ones(5e6) }); } catch ({ code }) { console.log(code); }`;
  expect(
    runNode(['--disallow-code-generation-from-strings', '--max-old-space-size=100', '-e', program]),
  ).toMatchObject({
    status: 0,
    stdout: '998\nERR_NDFOLD_MEMORY',
  });
});

test('many distinct texts come back, whatever their letters and lengths', () => {
  const rows = Array.from({ length: 9000 }, (_, i) => ({
    id:
      i === 5
        ? null
        : i === 6
          ? ''
          : `${i}${i % 700 === 0 ? 'é\ud800' : ''}${'x'.repeat(i % 500 === 0 ? 2000 : i % 20)}`,
  }));
  expect(toRows(fromRows(rows))).toEqual(rows);
});
