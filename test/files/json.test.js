// Reading NDJSON and JSON. JSON.parse is the reference.

const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Readable } = require('node:stream');
const { gzipSync } = require('node:zlib');
const np = require('ndfold');
const later = require('ndfold/promises');
const { readColumns } = require('ndfold/stream');
const { onEveryRuntime } = require('../support/addon.js');
const { inEveryForm, plain, streamed } = require('../support/columns.js');
const { expectError, scratchFolder } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');

const folder = scratchFolder();
const lines = (...rows) => Buffer.from(rows.join('\n'));
const valuesOf = (...values) => lines(...values.map((value) => `{"x":${value}}`));
const read = async (values, options) => (await inEveryForm(valuesOf(...values), options)).x;
const refused = (source, message, options, name = 'ValueError') =>
  expectError(() => np.loadColumns(source, options), name, message);
const bytewise = (bytes) => Readable.from(Array.from(bytes, (byte) => Buffer.of(byte)));

const LETTERS = [
  'a',
  'Z',
  ' ',
  '"',
  '\\',
  '/',
  '\n',
  '\0',
  '\x7f',
  'é',
  '東',
  '😀',
  '\ud800',
  '\udc00',
  '},{',
  'NA',
  '12',
  'x'.repeat(30),
];

/** JSON for a value, with any spacing and any of the escapes that a letter has. */
function spell(value, rng, blanks) {
  const blank = () => (rng.chance(0.1) ? rng.pick(blanks) : '');
  const escaped = (letter) =>
    letter.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const each = (item) => blank() + spell(item, rng, blanks) + blank();
  if (typeof value === 'string')
    return `"${Array.from(value, (letter) => (rng.chance(0.05) ? escaped(letter) : JSON.stringify(letter).slice(1, -1))).join('')}"`;
  if (Array.isArray(value)) return `[${value.map(each).join() || blank()}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const members = rng.chance(0.2) ? rng.shuffled(Object.entries(value)) : Object.entries(value);
  return `{${members.map(([key, item]) => `${each(key)}:${each(item)}`).join() || blank()}}`;
}

function randomDocument(rng, count, isList) {
  const text = () => rng.list(rng.int(0, 4), () => rng.pick(LETTERS)).join('');
  const real = () => (rng.real() - 0.5) * 10 ** rng.pick([0, 2, rng.int(-30, 30), rng.int(-300, 300)]);
  const anything = (depth) =>
    rng.pick([
      real,
      text,
      () => null,
      () => true,
      ...(depth < 3
        ? [
            () => rng.list(rng.int(0, 3), () => anything(depth + 1)),
            () => ({ [text()]: anything(depth + 1) }),
          ]
        : []),
    ])();
  const [gaps, late] = [rng.pick([0, 0.3]), rng.int(0, count - 1)];
  const rows = rng.list(count, (row) => {
    const fields = {
      real: row === 0 ? 0.5 : real(),
      'a "long" key, of more than 32 bytes é': text(),
      user: { name: text(), home: { x: rng.int(-99, 99) + 0.5 } },
      junk: anything(0),
    };
    const kept = Object.entries(fields).filter(() => row === 0 || !rng.chance(gaps));
    const own = kept.map(([key, value]) => [key, row > 0 && rng.chance(gaps) ? null : value]);
    return {
      id: row - 5,
      ok: rng.chance(0.5),
      ...Object.fromEntries(own),
      ...(row >= late && { late: text() }),
    };
  });
  const spelled = rows.map((row) =>
    spell(row, rng, isList ? [' ', '\n  ', '\r\n', '\t'] : [' ', '  ', '\t']),
  );
  return isList
    ? `[${spelled.join(rng.pick([',', ',\n', ' , ']))}]`
    : spelled.join(rng.pick(['\n', '\r\n', '\n\n ']));
}

const parse = (text, isList) =>
  isList
    ? JSON.parse(text)
    : text
        .split('\n')
        .filter((line) => /[^ \t\r]/.test(line))
        .map((line) => JSON.parse(line));

function columnsOf(rows) {
  const long = 'a "long" key, of more than 32 bytes é';
  return {
    id: ['int64', ...rows.map(({ id }) => BigInt(id))],
    ok: ['bool', ...rows.map(({ ok }) => ok)],
    real: ['float64', ...rows.map(({ real }) => real ?? NaN)],
    [long]: ['text', ...rows.map((row) => row[long] ?? null)],
    'user.name': ['text', ...rows.map(({ user }) => user?.name ?? null)],
    'user.home.x': ['float64', ...rows.map(({ user }) => user?.home.x ?? NaN)],
    late: ['text', ...rows.map(({ late }) => late ?? null)],
  };
}

describe.each([
  ['NDJSON', false],
  ['a list', true],
])('%s', (_, isList) => {
  test('gives what JSON.parse gives', async () => {
    const rng = new Rng(1);
    for (let round = 0; round < 40; round++) {
      const text = randomDocument(rng, rng.int(1, 40), isList);
      const expected = columnsOf(parse(text, isList));
      const [file, columns] = [Buffer.from(text), Object.keys(expected)];
      expect(await inEveryForm(file, { columns }, 7)).toEqual(expected);
      if (round % 10 === 0)
        expect(await streamed(bytewise(file), { ...np.sniff(file, { columns }), rows: 3 })).toEqual(expected);
    }
  });

  test('of many pieces gives the same on any threads, with all its fields or some', async () => {
    const text = randomDocument(new Rng(2), 12_000, isList);
    const rows = parse(text, isList);
    const expected = columnsOf(rows);
    const options = { columns: Object.keys(expected) };
    const shown = JSON.stringify(expected, (_key, value) =>
      typeof value === 'bigint' ? String(value) : value,
    );
    onEveryRuntime(() => {
      const table = plain(np.loadColumns(Buffer.from(text), options));
      expect(
        JSON.stringify(table, (_key, value) => (typeof value === 'bigint' ? String(value) : value)) === shown,
      ).toBe(true);
    });
    const tidy = rows.map((row) => JSON.stringify({ ...row, junk: undefined }, null, isList ? 2 : 0));
    expect(await inEveryForm(gzipSync(isList ? `[${tidy}]` : tidy.join('\n')), {}, 5000)).toEqual(expected);
  });

  test('is refused exactly when JSON.parse refuses it, even in a field that is skipped', () => {
    const rng = new Rng(3);
    const noise = [
      '',
      '',
      '"',
      '\\',
      ',',
      ':',
      '{',
      '}',
      '[',
      ']',
      '0',
      '-',
      '.',
      'e',
      '+',
      'u',
      '\n',
      '\t',
      ' ',
      '\0',
      'null',
      '\x0c',
    ];
    const outcomes = { true: 0, false: 0 };
    for (let round = 0; round < 4000; round++) {
      let text = randomDocument(rng, 2, isList);
      const at = rng.int(0, text.length);
      text = rng.chance(0.1)
        ? text.slice(0, at + 1)
        : text.slice(0, at) + rng.pick(noise) + text.slice(at + rng.int(0, 1));
      const succeeds = (call) => {
        try {
          return call();
        } catch (error) {
          expect(error.name).toMatch(/^(Value|Syntax)Error$/);
          return false;
        }
      };
      const file = Buffer.from(text);
      const isValid = succeeds(() =>
        parse(String(file), isList).every((row) => row?.constructor?.name === 'Object'),
      );
      const options = { format: isList ? 'json' : 'ndjson', guess: false, columns: { none: 'text' } };
      expect([text, succeeds(() => Boolean(np.loadColumns(file, options)))]).toEqual([text, isValid]);
      outcomes[isValid]++;
    }
    expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(500);
  });
});

test('whole numbers are exact, and those that JSON.stringify wrote for floats are floats', async () => {
  expect(await read(['9007199254740993', '-9223372036854775808'])).toEqual([
    'int64',
    2n ** 53n + 1n,
    -(2n ** 63n),
  ]);
  expect(await read([1, 'null', '9007199254740993'])).toEqual(['text', '1', null, '9007199254740993']);
  expect(await read([1, 'null', '1700000000123000000'])).toEqual(['text', '1', null, '1700000000123000000']);
  expect(await read(['9007199254740993', 'null'], { fillValue: 0 })).toEqual(['int64', 2n ** 53n + 1n, 0n]);
  expect(await read([1, '18446744073709551615'])).toEqual(['text', '1', '18446744073709551615']);
  expect(await read(['18446744073709551615'], { columns: { x: 'uint64' } })).toEqual([
    'uint64',
    2n ** 64n - 1n,
  ]);
  expect(await read(['9007199254740993', 0.5])).toEqual(['text', '9007199254740993', '0.5']);
  expect(await read([1.2345678901234568e18, 'null', 1e20, 0.5])).toEqual([
    'float64',
    1.2345678901234568e18,
    NaN,
    1e20,
    0.5,
  ]);
  expect(await read([1, '-0', '1e999', '1E-999', '2e0'])).toEqual(['float64', 1, -0, Infinity, 0, 2]);
  await expect(streamed(bytewise(valuesOf(1, 'null', 2, '1700000000123000000')))).rejects.toThrow(
    /line 4, field 'x'.*does not fit/,
  );
});

test("a string is text, but for a date in ISO's form", async () => {
  expect(await read(['"12"', '"NA"', '""', 'null', '" a "', '"\'=1"', '"\\\\N"'])).toEqual([
    'text',
    '12',
    'NA',
    '',
    null,
    ' a ',
    "'=1",
    '\\N',
  ]);
  expect(await read(['"2024-03-01"', 'null', '"2024-03-01T10:00:00.5\\u002B01:00"'])).toEqual([
    'datetime64[ms]',
    '2024-03-01T00:00:00.000Z',
    null,
    '2024-03-01T09:00:00.500Z',
  ]);
  for (const other of ['13/3/2024', '2024-03', '2024-02-30', ''])
    expect(await read(['"2024-03-01"', `"${other}"`])).toEqual(['text', '2024-03-01', other]);
});

test('a declared type takes the options that delimited text does', async () => {
  const file = lines(
    '{"price":"19.99","at":1719835200,"day":"01\\/07\\/24 14:00","id":7,"n":"?","__proto__":1}',
    '{"price":5,"at":null,"id":"a7","n":3,"__proto__":2}',
  );
  const columns = {
    price: 'float32',
    at: { dtype: 'datetime64[m]', format: 'epoch[s]' },
    day: { dtype: 'datetime64[m]', format: '%d/%m/%y %H:%M', timeZone: 'Europe/Paris' },
    id: 'text',
  };
  expect(await inEveryForm(file, { columns })).toEqual({
    price: ['float32', Math.fround(19.99), 5],
    at: ['datetime64[m]', '2024-07-01T12:00Z', null],
    day: ['datetime64[m]', '2024-07-01T12:00Z', null],
    id: ['text', '7', 'a7'],
  });
  expect(Object.entries(await inEveryForm(file, { columns: ['n', '__proto__'], missing: '?' }))).toEqual([
    ['n', ['float64', NaN, 3]],
    ['__proto__', ['int64', 1n, 2n]],
  ]);
  refused(file, /line 2, field 'at': 'null' is a missing value, and int32 has no NaN/, {
    columns: { at: 'int32' },
  });
  refused(file, /line 2, field 'id': 'a7' is not a number/, { columns: { id: 'int32' } });
  refused(
    file,
    /skiprows: it is an option for delimited text/,
    { format: 'ndjson', skiprows: 1 },
    'TypeError',
  );
});

test('a field that is first met late has gaps before it, whatever its type', async () => {
  const count = 30_000;
  const last = '{"i":1,"n":2,"s":"a","t":"2024-03-01","b":true,"o":{"k":0.5},"u":{"v":1},"z":null}';
  const file = lines(...new Array(count).fill('{"i":1,"u":null}'), last);
  const gaps = (type, gap, value) => [type, ...new Array(count).fill(gap), value];
  expect(await inEveryForm(file, {}, 20_000)).toEqual({
    i: gaps('int64', 1n, 1n),
    n: gaps('float64', NaN, 2),
    s: gaps('text', null, 'a'),
    t: gaps('datetime64[D]', null, '2024-03-01'),
    b: gaps('text', null, 'true'),
    'o.k': gaps('float64', NaN, 0.5),
    'u.v': gaps('float64', NaN, 1),
    z: gaps('float64', NaN, NaN),
  });
  expect(plain(np.loadColumns(file, { fillValue: 0 }))).toMatchObject({
    n: gaps('int64', 0n, 2n),
    b: gaps('bool', false, true),
  });
  expect(Object.keys(np.loadColumns(file, { maxRows: count }))).toEqual(['i', 'u']);
  await expect(streamed(bytewise(lines('{"a":1}', '{"a":2}', '{"a":3,"b":4}')))).rejects.toThrow(
    /line 3, field 'b'.*the first rows did not have this field/,
  );
});

test('a name with a dot is one column, whether it is nested or not', async () => {
  const file = lines('{"a.b":1}', '{"a":{"b":2}}');
  for (const columns of [undefined, ['a.b']])
    expect(await inEveryForm(file, { columns })).toEqual({ 'a.b': ['int64', 1n, 2n] });
  expect(await inEveryForm(lines('{"a":1,"a.b":2}'), { columns: ['a.b'] })).toEqual({ 'a.b': ['int64', 2n] });
});

test.each([
  ['{"a":1}\n\n{"a":"2"}', /line 3, field 'a': '2' is a string, and line 1 has a number there/],
  ['{"a":"x"}\n{"a":true}', /line 2, field 'a': 'true' is true or false, and line 1 has a string/],
  ['{"u":{"a":1}}\n{"u":5}', /line 2, field 'u': '5' is a number, and line 1 has an object/, ['u.a']],
  ['{"u":5}\n{"u":{"a":1}}', /line 2, field 'u': it is an object, and line 1 has a number/],
  ['{"a":1}\n{"a":[1]}', /line 2, field 'a': it is a list/],
  ['{"u":[{"a":1}]}', /line 1, field 'u': it is a list/, ['u.a']],
  [
    '{"u":{"a":1}}',
    /line 1, field 'u': it is an object; in columns, name the fields inside it/,
    { u: 'text' },
  ],
  ['{"a":1}\n{"a":true}', /line 2, field 'a': 'true' is true or false, and not float64/, { a: 'float64' }],
  ['{"a":1}\n{"u":{"a":1,"\\u0061":null}}', /line 2, field 'u.a': the row has this name twice/],
  ['{"u":{"a":1},"u.a":2}', /line 1, field 'u.a': the row has this name twice/],
  ['{"a":1,"b":2}\r\n{"a":1,"b":2', /line 2, field 'b': the line ends before its object does/],
  ['{"a":"x"}\n{"a":"y\n{"a":"z"}', /line 2, field 'a': the line ends before/],
  ['[{"a":1},\n{"a":', /line 2, field 'a': the text ends before its list does/],
  ['[{"a":1},\n{"a":2}', /line 2: the text ends before its list does/],
  ['[{"a":1}]\n[{"a":2}]', /line 2: '\[\{"a":2\}\]' follows the end of the list/],
  ['{"a":1}{"a":2}', /line 1: '\{"a":2\}' follows the end of the line's object/],
  ['{"a":1}\n5', /line 2: expected an object for each row, got '5'/],
  ['{"a":1}\n{"a":NaN}', /line 2, field 'a': 'NaN\}' is not valid JSON, which has no NaN/],
  [
    '{\n  "data": [{"a": 1}]\n}',
    /line 1: the object goes on over several lines, or is cut short; a table is a list of objects/,
  ],
  [
    '{"price":1,"user":{"id":2}}',
    /no column is named 'user.ids'; did you mean 'user.id'/,
    { 'user.ids': 'text' },
  ],
  ['{"price":1}', /the first rows have no field named 'prise'.*did you mean 'price'/, { prise: 'int32' }],
  ['{"a":"x"}\n{"a":"\xff"}', /line 2, field 'a'.*is not valid in the file's encoding/],
  ['{"\xff":1}', /line 1, .*its name is not valid in the file's encoding/],
])('%j is refused', async (...[text, message, columns]) => {
  const file = Buffer.from(text, 'latin1');
  refused(file, message, { columns });
  await expect(streamed(file, { columns })).rejects.toThrow(message);
});

test('a fault far into a file has its line, on any threads', () => {
  const rows = new Array(60_000).fill('{"a":1,"b":"some text"}');
  onEveryRuntime(() => {
    refused(lines(...rows.with(50_000, '{"a":"1"}').with(55_000, '{')), /line 50001, field 'a'/);
    refused(lines('[', rows.with(40_000, '{"a":01}').join(',\n'), ']'), /line 40002, field 'a'/);
  });
});

test('nesting, fields and their gaps have limits', () => {
  const nested = (depth, opening) =>
    lines(`{"a":1,"b":${opening.repeat(depth - 1)}1${(opening === '[' ? ']' : '}').repeat(depth - 1)}}`);
  for (const opening of ['[', '{"c":']) {
    expect(np.loadColumns(nested(256, opening), { columns: ['a'] }).a.tolist()).toEqual([1n]);
    for (const depth of [257, 1e6])
      for (const columns of [['a'], undefined])
        refused(nested(depth, opening), /line 1, field 'b.*more than 256 deep/, { columns });
  }
  const ownKeys = (count) => lines(...Array.from({ length: count }, (_, row) => `{"a":1,"key ${row}":1}`));
  refused(lines(`{${Array.from({ length: 10_001 }, (_, i) => `"${i}":1`)}}`), /more than 10000 fields/);
  refused(ownKeys(9000), /mostly as gaps; choose some with columns/);
  expect(np.sum(np.loadColumns(ownKeys(100_000), { columns: ['a'] }).a)).toBe(100_000n);
  refused(lines(`{"${'k'.repeat(5000)}":1}`), /more than 4096 bytes/);
});

test('the format is told by the contents, in any encoding of Unicode', async () => {
  const expected = { é: ['int64', 1n, 2n] };
  for (const text of ['{"é":1}\r\n\r\n{"é":2}\r\n', `${' \n'.repeat(600)}[ {"é":1},{"é":2} ]\n`])
    for (const file of [
      Buffer.from(text),
      Buffer.from(`\ufeff${text}`),
      Buffer.from(`\ufeff${text}`, 'utf16le'),
      gzipSync(text),
    ]) {
      expect(await inEveryForm(file)).toEqual(expected);
      expect(await streamed(bytewise(file))).toEqual(expected);
      expect(plain(await later.loadColumns(file))).toEqual(expected);
    }
  expect(await inEveryForm(lines('[]'), { columns: { a: 'int8' } })).toEqual({ a: ['int8'] });
  expect(await inEveryForm(lines('{}', '{"a":1}'))).toEqual({ a: ['float64', NaN, 1] });
  for (const name of ['[id]', '{x}', '[]', '{}', '[{'])
    expect(Object.keys(np.loadColumns(np.saveColumns(null, { [name]: [1.5], b: [2.5] })))).toEqual([
      name,
      'b',
    ]);
  expect(np.loadColumns(lines('{"a":1}\t5'), { delimiter: '\t', header: false }).column2.tolist()).toEqual([
    5n,
  ]);
  refused(lines('{"a":1}'), /expected a list of objects/, { format: 'json' });
  expectError(
    () => np.loadtxt(lines('{"a":"x","b":2}')),
    'ValueError',
    /looks like JSON, which loadColumns reads/,
  );
  const named = join(folder, 'a.jsonl');
  for (const text of ['// exported\n{"a":1}', '[1, 2]']) {
    writeFileSync(named, text);
    refused(named, /line 1: expected an object for each row/);
  }
});

test('a live stream gives each batch as its lines come', async () => {
  const source = new Readable({ read() {} });
  const batches = readColumns(source, { rows: 1 })[Symbol.asyncIterator]();
  for (const value of [1n, 2n]) {
    source.push(`{"a":${value}}\n`);
    expect((await batches.next()).value.a.tolist()).toEqual([value]);
  }
  await batches.return();
});
