// Reading Parquet, on files that are made here. test/parquet compares with other libraries' files.

const fs = require('node:fs');
const { join } = require('node:path');
const { Readable } = require('node:stream');
const { gzipSync } = require('node:zlib');
const zstd = require('@bokuweb/zstd-wasm');
const np = require('ndfold');
const later = require('ndfold/promises');
const { readColumns } = require('ndfold/stream');
const { onEveryRuntime } = require('../support/addon.js');
const { inEveryForm, plain, streamed } = require('../support/columns.js');
const { expectError, root, runNode, scratchFolder } = require('../support/helpers.js');
const { CODECS, Encoding, littleEndian, packed, parquetFile } = require('../support/parquet.js');
const { Rng } = require('../support/rng.js');

const folder = scratchFolder();
const one = (column, options) => parquetFile({ x: column }, options);
const read = async (column, options) => (await inEveryForm(one(column, { groupRows: 3 }), options)).x;
const as = (dtype, options) => ({ columns: { x: dtype }, ...options });
const zstdAt = (level) => [6, (bytes) => Buffer.from(zstd.compress(bytes, level))];

beforeAll(() => zstd.init());

function randomColumns(rng, rows) {
  const list = (draw, nulls = rng.pick([0, 0.1, 0.9])) => {
    const pool = rng.list(rng.pick([1, 5, 300, 3000]), draw);
    return rng.list(rows, () => (rng.chance(nulls) ? null : rng.pick(pool)));
  };
  const encoding = () => rng.pick([Encoding.plain, Encoding.dictionary]);
  const word = () => rng.pick(['', 'é', 'id-', 'long '.repeat(20)]) + rng.pick(['', rng.int(0, 1e6)]);
  const columns = {
    flag: { type: 'BOOLEAN', values: list(() => rng.chance(0.5), 0) },
    count: {
      type: 'INT64',
      values: list(() => BigInt(rng.int(-99, 99)) << BigInt(rng.int(0, 50)), 0),
      encoding: encoding(),
    },
    price: { type: 'DOUBLE', values: list(() => rng.int(1, 1e5) / 100), encoding: encoding() },
    word: { type: 'BYTE_ARRAY', values: list(word), element: { 6: 0 }, encoding: encoding() },
  };
  const expected = {
    flag: ['bool', ...columns.flag.values],
    count: ['int64', ...columns.count.values],
    price: ['float64', ...columns.price.values.map((value) => value ?? NaN)],
    word: ['text', ...columns.word.values],
  };
  return [columns, expected];
}

test('every codec and page version gives every value, on any number of threads', async () => {
  const rng = new Rng(1);
  for (const codec of [...Object.values(CODECS), ...[-3, 1, 3, 19].map(zstdAt)])
    for (const version of [1, 2]) {
      const isLarge = version === 1 && codec[0] >= 6;
      const [columns, expected] = randomColumns(rng, isLarge ? 30_000 : rng.int(1, 2000));
      const [groupRows, pageRows] = isLarge
        ? [20_000, Infinity]
        : [rng.pick([700, Infinity]), rng.pick([100, 513])];
      const file = parquetFile(columns, { codec, version, groupRows, pageRows, hasCrc: rng.chance(0.5) });
      expect(await inEveryForm(file, {}, isLarge ? 12_345 : 450)).toEqual(expected);
      if (isLarge)
        onEveryRuntime(() => expect(np.loadColumns(file).word.tolist()).toEqual(columns.word.values));
    }
});

test("another library's Snappy, differences, split bytes and runs of bools", () => {
  const rng = new Rng(2);
  const words = rng.list(3000, (row) => (rng.chance(0.1) ? null : `shop ${row >> 4} é${rng.int(0, 99)}`));
  const numbers = rng.list(3000, () => rng.int(-(2 ** 31), 2 ** 31 - 1) >> rng.pick([1, 20]));
  const data = [
    ...['DELTA_BYTE_ARRAY', 'DELTA_LENGTH_BYTE_ARRAY'].map((encoding) => ({
      encoding,
      type: 'STRING',
      data: words,
    })),
    ...['DELTA_BINARY_PACKED', 'BYTE_STREAM_SPLIT'].map((encoding) => ({
      encoding,
      type: 'INT32',
      data: numbers,
    })),
    { encoding: 'BYTE_STREAM_SPLIT', type: 'DOUBLE', data: numbers.map((value) => value / 7) },
    { encoding: 'RLE', type: 'BOOLEAN', data: numbers.map((value, row) => row > 2000 || value > 0) },
  ].map((column, i) => ({ name: `c${i}`, ...column }));
  const [given, file] = ['given.json', 'other.parquet'].map((name) => join(folder, name));
  fs.writeFileSync(given, JSON.stringify(data));
  const program = `import('hyparquet-writer').then(({ parquetWriteFile }) =>
    parquetWriteFile({ filename: process.argv[2], columnData: require(process.argv[1]) }))`;
  expect(runNode(['-e', program, given, file]).stderr).toBe('');
  expect(Object.values(np.loadColumns(file)).map((column) => column.tolist())).toEqual(
    data.map((column) => column.data),
  );
});

test('a real file gives what hyparquet gives', () => {
  const file = require.resolve
    .paths('vega-datasets')
    .map((modules) => join(modules, 'vega-datasets/data/flights-3m.parquet'))
    .find(fs.existsSync);
  const program = `(async () => {
    const [{ asyncBufferFromFile, parquetReadObjects }, zstd] = [await import('hyparquet'), require('@bokuweb/zstd-wasm')];
    await zstd.init();
    const compressors = { ZSTD: (bytes, size) => zstd.decompress(bytes, { defaultHeapSize: size }) };
    const file = await asyncBufferFromFile(process.argv[1]);
    const rows = await parquetReadObjects({ file, compressors, rowStart: 2999000 });
    console.log(JSON.stringify(rows.map(({ date, delay, origin }) => [Number(date), Number(delay), origin])));
  })()`;
  const { date, delay, origin } = np.loadColumns(file);
  const last = [date.astype('datetime64[ms]').astype('float64'), delay.astype('float64'), origin].map(
    (column) => column.take(np.arange(2_999_000, 3_000_000)).tolist(),
  );
  expect(last[0].map((_, row) => last.map((column) => column[row]))).toEqual(
    JSON.parse(runNode(['-e', program, file]).stdout),
  );
});

describe('INT96', () => {
  const EPOCH = 2440588;
  const NEVER = [5373484, 86399_999_999_000n];

  test('is in nanoseconds, unless a year is beyond them', async () => {
    const values = [[EPOCH, 1n], null, [EPOCH - 1, 86399_999_999_999n]];
    expect(await read({ type: 'INT96', values })).toEqual([
      'datetime64[ns]',
      '1970-01-01T00:00:00.000000001Z',
      null,
      '1969-12-31T23:59:59.999999999Z',
    ]);
    for (const encoding of [Encoding.plain, Encoding.dictionary])
      expect(await read({ type: 'INT96', encoding, values: [[EPOCH, 1000n], null, null, NEVER] })).toEqual([
        'datetime64[us]',
        '1970-01-01T00:00:00.000001Z',
        null,
        null,
        '9999-12-31T23:59:59.999999Z',
      ]);
  });

  test('is rounded only when the user says so', async () => {
    const column = { type: 'INT96', values: [[EPOCH, 1n], null, null, NEVER] };
    expectError(
      () => np.loadColumns(one(column)),
      'OverflowError',
      /column 'x': it has nanoseconds.*datetime64\[us\]/,
    );
    await expect(streamed(one(column, { groupRows: 1 }))).rejects.toThrow(/it has nanoseconds/);
    expectError(() => np.loadColumns(one(column), as('datetime64[ns]')), 'OverflowError', /column 'x'/);
    expect(await read(column, as('datetime64[D]'))).toEqual([
      'datetime64[D]',
      '1970-01-01',
      null,
      null,
      '9999-12-31',
    ]);
  });

  test("keeps Spark's last years, whose microseconds wrapped around when they were written", () => {
    const [ticks, day] = [9089380393200000000n, 86400_000_000n];
    const wrapped = BigInt.asIntN(64, ticks + BigInt(EPOCH) * day);
    const file = one({ type: 'INT96', values: [[wrapped / day, (wrapped % day) * 1000n]] });
    expect(np.loadColumns(file).x.astype('int64').tolist()).toEqual([ticks]);
  });
});

describe('a decimal', () => {
  const decimal = (values, precision, scale, size) => ({
    type: size > 0 ? 'FIXED' : size === 0 ? 'BYTE_ARRAY' : size === -4 ? 'INT32' : 'INT64',
    values: values.map((value) =>
      value === null || size < 0
        ? value
        : littleEndian(value, size || (value.toString(2).length >> 3) + 1).reverse(),
    ),
    element: { 10: { 5: { 1: scale, 2: precision } } },
  });

  test('may be marked by its logical type alone, or in the old way alone', async () => {
    for (const size of [-4, -8, 0, 3])
      expect(await read(decimal([125n, null, -5n], 5, 2, size))).toEqual(['float64', 1.25, NaN, -0.05]);
    expect(await read({ type: 'INT32', values: [125], element: { 6: 5, 7: 2, 8: 5 } })).toEqual([
      'float64',
      1.25,
    ]);
  });

  test('is the nearest float64, and as text has all its digits', () => {
    const rng = new Rng(3);
    for (const [precision, scale, size] of [
      [18, 4, -8],
      [20, 2, 9],
      [28, 10, 12],
      [38, 18, 16],
      [38, 38, 0],
      [76, 30, 32],
    ]) {
      const draw = () =>
        BigInt(rng.pick(['', '-']) + rng.list(rng.int(1, precision), () => rng.int(0, 9)).join(''));
      const ties =
        precision > 17 + scale ? [1n, 3n].map((odd) => (2n ** 53n + odd) * 10n ** BigInt(scale)) : [];
      const values = [...ties.flatMap((tie) => [tie - 1n, tie, tie + 1n]), ...rng.list(2000, draw)];
      const file = one(decimal(values, precision, scale, size));
      expect(np.loadColumns(file).x.tolist()).toEqual(values.map((value) => Number(`${value}e-${scale}`)));
      const unscaled = (text) =>
        BigInt(text.replace(/\.(\d+)$|$/, (_, places = '') => places.padEnd(scale, '0')));
      expect(np.loadColumns(file, as('text')).x.tolist().map(unscaled)).toEqual(values);
    }
  });

  test('with no places is never rounded', async () => {
    const ids = (...values) => decimal([1n, 2n, 3n, ...values], 20, 0, 9);
    expect(await read(ids(null))).toEqual(['float64', 1, 2, 3, NaN]);
    expect(await read(ids(2n ** 53n + 1n))).toEqual(['int64', 1n, 2n, 3n, 2n ** 53n + 1n]);
    expect(await read(ids(2n ** 53n + 1n, null))).toEqual(['text', '1', '2', '3', '9007199254740993', null]);
    expect(await read(ids(2n ** 64n - 1n))).toEqual(['text', '1', '2', '3', '18446744073709551615']);
    expect(await read(ids(2n ** 64n - 1n), as('uint64'))).toEqual(['uint64', 1n, 2n, 3n, 2n ** 64n - 1n]);
    expectError(
      () => np.loadColumns(one(ids(2n ** 63n)), as('int64')),
      'OverflowError',
      /column 'x': int64 cannot/,
    );
    expectError(
      () => np.loadColumns(one(decimal([150n], 5, 2, 3)), as('int64')),
      'ValueError',
      /column 'x': int64 cannot/,
    );
    expect(await read(decimal([-200n], 5, 2, 3), as('int8'))).toEqual(['int8', -2]);
  });
});

test('bytes that are not UTF-8 stay distinct, and in a string are an error', async () => {
  const values = [
    Buffer.of(0xff),
    Buffer.of(0xfe),
    Buffer.from('é'),
    Buffer.of(0xc3),
    Buffer.of(0xed, 0xb3, 0xbf),
  ];
  for (const encoding of [Encoding.plain, Encoding.dictionary]) {
    expect(await read({ type: 'BYTE_ARRAY', values, encoding })).toEqual([
      'text',
      '\udcff',
      '\udcfe',
      'é',
      '\udcc3',
      '\udced\udcb3\udcbf',
    ]);
    const file = one({ type: 'BYTE_ARRAY', values, encoding, element: { 6: 0 } });
    expectError(() => np.loadColumns(file), 'ValueError', /column 'x', row group 1: .*a text is not UTF-8/);
  }
});

test('other types, and the fields of structs', async () => {
  const id = Buffer.from('00112233445566778899aabbccddeeff', 'hex');
  const at = (isUtc) => ({
    type: 'INT64',
    values: [0, null],
    element: { 10: { 8: { 1: isUtc, 2: { 1: {} } } } },
  });
  const file = parquetFile({
    id: { type: 'FIXED', values: [id, null], element: { 10: { 14: {} } } },
    half: { type: 'FIXED', values: [Buffer.of(0, 0x3e), null], element: { 10: { 15: {} } } },
    big: { type: 'INT32', values: [-1, 1], element: { 6: 13 } },
    day: { type: 'INT32', values: [-1, null], element: { 6: 6 } },
    clock: { type: 'INT32', values: [60_000, 0], element: { 6: 7 } },
    age: { type: 'INT32', values: [null, 7], parents: [{ 4: 'user' }], depth: 2 },
    local: at(false),
    instant: at(true),
  });
  expect(await inEveryForm(file)).toEqual({
    id: ['text', '00112233-4455-6677-8899-aabbccddeeff', null],
    half: ['float32', 1.5, NaN],
    big: ['uint32', 2 ** 32 - 1, 1],
    day: ['datetime64[D]', '1969-12-31', null],
    clock: ['int32', 60_000, 0],
    'user.age': ['float64', NaN, 7],
    local: ['datetime64[ms]', '1970-01-01T00:00:00.000Z', null],
    instant: ['datetime64[ms]', '1970-01-01T00:00:00.000Z', null],
  });
  const inTokyo = { dtype: 'datetime64[m]', timeZone: 'Asia/Tokyo' };
  const columns = {
    clock: 'timedelta64[m]',
    'user.age': { dtype: 'datetime64[s]', format: 'epoch[s]' },
    local: inTokyo,
    instant: inTokyo,
  };
  expect(await inEveryForm(file, { columns })).toEqual({
    clock: ['timedelta64[m]', 1n, 0n],
    'user.age': ['datetime64[s]', null, '1970-01-01T00:00:07Z'],
    local: ['datetime64[m]', '1969-12-31T15:00Z', null],
    instant: ['datetime64[m]', '1970-01-01T00:00Z', null],
  });
});

test('the oldest levels and the newest floats', () => {
  const oldLevels = Buffer.of(0b10100000);
  expect(plain(np.loadColumns(one({ type: 'FLOAT', values: [1, null, 2], oldLevels })))).toEqual({
    x: ['float32', 1, NaN, 2],
  });
  // A header, one offset, and a vector of hundredths from 100 whose second value is an exception.
  const body = Buffer.concat([
    ...[
      Buffer.of(0, 0, 3),
      littleEndian(3, 4),
      littleEndian(4, 4),
      Buffer.of(2, 0, 1, 0),
      littleEndian(100, 8),
    ],
    ...[
      Buffer.of(7),
      packed([25, 0, 100], 7).subarray(0, 3),
      Buffer.of(1, 0),
      Buffer.from(Float64Array.of(Math.PI).buffer),
    ],
  ]);
  expect(
    np.loadColumns(one({ type: 'DOUBLE', values: [0, 0, 0], encoding: Encoding.alp, body })).x.tolist(),
  ).toEqual([1.25, Math.PI, 2]);
});

test('a column with nulls keeps its own type with fillValue', async () => {
  const flags = { type: 'BOOLEAN', values: [true, false, true, null] };
  const ids = { type: 'INT64', values: [2n ** 60n + 1n, 1n, 2n, null] };
  expect(await read(flags)).toEqual(['text', 'true', 'false', 'true', null]);
  expect(await read(ids)).toEqual(['text', '1152921504606846977', '1', '2', null]);
  for (const isDeclared of [false, true]) {
    const options = (dtype, fillValue) => (isDeclared ? as(dtype, { fillValue }) : { fillValue });
    expect(await read(flags, options('bool', false))).toEqual(['bool', true, false, true, false]);
    expect(await read(ids, options('int64', -1))).toEqual(['int64', 2n ** 60n + 1n, 1n, 2n, -1n]);
  }
  expect(await read(flags, as('float64'))).toEqual(['float64', 1, 0, 1, NaN]);
  expectError(
    () => np.loadColumns(one(flags), as('bool')),
    'ValueError',
    /column 'x' has missing values, and bool has no NaN; give fillValue/,
  );
  expectError(
    () => np.loadColumns(one(ids), as('int64', { fillValue: 0.5 })),
    'ValueError',
    /int64 has no 0.5/,
  );
});

test("a dictionary's unused texts are no categories, in a table or in a batch", async () => {
  const file = one({
    type: 'BYTE_ARRAY',
    values: ['c', 'a', 'b'],
    dictionary: ['z', 'a', 'b', 'c'],
    encoding: Encoding.dictionary,
  });
  expect(np.loadColumns(file, { maxRows: 2 }).x.categories.tolist()).toEqual(['a', 'c']);
  const batches = await readColumns(file, { rows: 2 }).toArray();
  expect(batches.map(({ x }) => x.categories.tolist())).toEqual([['a', 'c'], ['b']]);
});

test('the slips of other writers lose no rows', async () => {
  const column = { type: 'INT32', values: [1, 2, 3], encoding: Encoding.dictionary };
  const files = [
    one(column, { footer: { 3: 0n } }),
    one({ ...column, meta: { 7: 5n } }),
    one({ ...column, meta: { 11: 0n } }),
  ];
  for (const file of files) expect(await inEveryForm(file)).toEqual({ x: ['int32', 1, 2, 3] });
  expect(await inEveryForm(one({ ...column, values: [] }))).toEqual({ x: ['int32'] });
});

test('what cannot be read is named with its column, and the other columns can still be', () => {
  const cases = [
    [
      {
        parents: [
          { 4: 'tags', 6: 3 },
          { 4: 'list', 3: 2 },
        ],
      },
      /column 'tags' has the type LIST/,
    ],
    [{ parents: [{ 4: 'm', 10: { 2: {} } }] }, /column 'm' has the type MAP/],
    [{ parents: [{ 4: 'v', 10: { 16: {} } }] }, /column 'v' has the type VARIANT/],
    [{ element: { 3: 2 } }, /column 'x' has the type LIST/],
    [{ type: 'FIXED', values: [Buffer.alloc(12)], element: { 6: 21 } }, /column 'x' has the type INTERVAL/],
    [{ meta: { 4: 3 } }, /column 'x' is compressed with LZO/],
    [{ meta: { 4: 99 } }, /column 'x' is compressed with codec number 99/],
    [{ encoding: 77 }, /column 'x' has encoding number 77/],
    [{ chunk: { 8: { 1: {} }, 3: undefined } }, /column 'x' is encrypted/],
    [{ chunk: { 1: 'part-0' } }, /column 'x' is kept in another file/],
  ];
  for (const [odd, message] of cases) {
    const file = parquetFile({
      x: { type: 'INT32', values: [1], ...odd },
      y: { type: 'INT32', values: [5] },
    });
    expectError(() => np.loadColumns(file), 'ValueError', message);
    expect(np.loadColumns(file, { columns: ['y'] }).y.tolist()).toEqual([5]);
  }
  const file = one({ type: 'INT32', values: [1] });
  const sealed = Buffer.from(file.toString('latin1').replaceAll('PAR1', 'PARE'), 'latin1');
  expectError(() => np.loadColumns(sealed), 'ValueError', /is encrypted/);
  expectError(() => np.loadColumns(file, { columns: ['xx'] }), 'ValueError', /no column is named 'xx'/);
  expectError(() => np.loadColumns(file, { delimiter: ';' }), 'TypeError', /delimiter: .* a Parquet file/);
});

describe('a damaged file', () => {
  const column = { type: 'INT64', values: [1, 2, 3] };

  test('is refused before memory is taken for what it claims', () => {
    const refused = (file, message, options) =>
      expectError(() => np.loadColumns(file, options), 'ValueError', message);
    refused(one(column).subarray(0, -3), /cut short/);
    refused(one(column, { footer: { 3: 4n } }), /fewer rows than its footer says/);
    refused(
      one({ ...column, meta: { 5: 2n ** 40n } }),
      /column 'x', row group 1: its type or its number of rows/,
    );
    refused(one({ ...column, header: { 2: 2 ** 30 } }, { codec: CODECS.lz4 }), /a page's size is not valid/);
    refused(one({ ...column, header: { 3: 2 ** 30 } }), /its pages end before its rows do/);
    refused(one({ ...column, body: Buffer.alloc(23) }), /fewer values than it says/);
    const short = { ...column, header: { 5: { 1: 2, 2: 0, 3: 3, 4: 3 } } };
    refused(
      parquetFile({ x: short, y: { ...column, header: { 5: { 1: 1, 2: 0, 3: 3, 4: 3 } } } }),
      /column 'x', row group 1: its pages end before/,
      { columns: ['x'] },
    );
    refused(one({ ...column, header: { 4: 1 } }), /checksum is wrong/);
    refused(one(column), /more than 20 bytes; raise maxBytes/, { maxBytes: 20 });
  });

  test('gives an error of ours or a table, wherever the damage is', () => {
    const rng = new Rng(4);
    const codecs = [CODECS.none, CODECS.gzip, CODECS.lz4, CODECS.hadoopLz4, zstdAt(3), zstdAt(19)];
    const files = codecs.map((codec, i) =>
      parquetFile(randomColumns(rng, 300)[0], { codec, version: 1 + (i % 2), pageRows: 200 }),
    );
    let errors = 0;
    for (let round = 0; round < 3000; round++) {
      const file = Buffer.from(rng.pick(files));
      for (let edits = rng.int(1, 3); edits > 0; edits--)
        file[rng.int(rng.chance(0.3) ? file.length - 300 : 5, file.length - 1)] = rng.pick([
          0,
          1,
          127,
          255,
          rng.int(0, 255),
        ]);
      try {
        np.loadColumns(file, { format: 'parquet' });
      } catch (error) {
        expect(error.code).toMatch(/^ERR_NDFOLD_(VALUE|OVERFLOW)$/);
        errors++;
      }
    }
    expect(errors).toBeGreaterThan(1000);
  });
});

test('it is read as a promise, from a stream of bytes, and from gzip', async () => {
  const [columns, expected] = randomColumns(new Rng(5), 50);
  const file = parquetFile(columns, { groupRows: 7 });
  expect(plain(await later.loadColumns(file))).toEqual(expected);
  expect(await streamed(Readable.from(Array.from(file, (byte) => Buffer.of(byte))), { rows: 10 })).toEqual(
    expected,
  );
  expect(await inEveryForm(gzipSync(file))).toEqual(expected);
});

test('it needs no package and no worker, and obeys the permission model', () => {
  const [allowed, denied] = ['allowed.parquet', 'denied.parquet'].map((name) => join(folder, name));
  for (const path of [allowed, denied])
    fs.writeFileSync(path, one({ type: 'INT32', values: [4] }, { codec: zstdAt(3) }));
  const program = `
    const { loadColumns } = require('./dist/index.js');
    console.log(loadColumns(process.argv[1]).x.get(0));
    try { loadColumns(process.argv[2]); } catch (error) { console.log(error.code); }`;
  const model = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  const readable = [
    join(root, 'package.json'),
    ...['dist', 'build', 'prebuilds'].map((name) => join(root, name, '*')),
    allowed,
  ];
  const flags = [model, '--allow-addons', ...readable.map((path) => `--allow-fs-read=${path}`)];
  expect(runNode([...flags, '-e', program, allowed, denied]).stdout).toBe('4\nERR_ACCESS_DENIED');
});
