// Writing NDJSON, JSON and Parquet.

const fs = require('node:fs');
const { join } = require('node:path');
const { gunzipSync } = require('node:zlib');
const np = require('ndfold');
const later = require('ndfold/promises');
const { plain } = require('../support/columns.js');
const { expectError, root, runNode, scratchFolder } = require('../support/helpers.js');

const folder = scratchFolder();
const table = () => ({
  id: np.array([2n ** 63n - 1n, -5n, 0n]),
  'user.name': np.categorical(['=a "b"\n😀', null, '']),
  price: np.array([2, -0, NaN]),
  far: np.array([Infinity, -Infinity, 1e21]),
  ok: np.array([true, false, true]),
  at: np.array(['2024-03-01T10:00:00.250', 'NaT', '1969-12-31T23:59:59.999'], { dtype: 'datetime64[ms]' }),
  day: np.array(['2024-03-01', '0001-01-01', 'NaT'], { dtype: 'datetime64[D]' }),
});

test.each(['a.ndjson', 'a.jsonl.gz', 'a.json', 'a.JSON.gz', 'a.parquet'])(
  '%s reads back equal',
  async (name) => {
    const path = join(folder, name);
    np.saveColumns(path, table());
    expect(np.sniff(path).format).toBe(
      /jsonl|ndjson/.test(name) ? 'ndjson' : /json/i.test(name) ? 'json' : 'parquet',
    );
    expect(Object.entries(plain(np.loadColumns(path)))).toEqual(Object.entries(plain(table())));
    const many = {
      n: np.arange(70_000),
      half: np.arange(70_000).divide(2).astype('float32'),
      word: np.categorical(Array.from({ length: 70_000 }, (_, row) => `w${row}`)),
    };
    await later.saveColumns(path, many);
    const back = np.loadColumns(path);
    expect([
      np.arrayEqual(back.n, many.n),
      np.arrayEqual(back.half, many.half),
      back.word.tolist().every((word, row) => word === `w${row}`),
    ]).toEqual([true, true, true]);
    await later.saveColumns(path, { n: np.zeros(0) });
    expect(np.loadColumns(path, { columns: ['n'], format: np.sniff(path).format ?? 'ndjson' }).n.size).toBe(
      0,
    );
  },
);

test('JSON is what JSON.parse reads', () => {
  const { id, ...rest } = table();
  const expected = [
    {
      'user.name': '=a "b"\n😀',
      price: 2,
      far: Infinity,
      ok: true,
      at: '2024-03-01T10:00:00.250Z',
      day: '2024-03-01',
    },
    { 'user.name': null, price: -0, far: -Infinity, ok: false, at: null, day: '0001-01-01' },
    { 'user.name': '', price: null, far: 1e21, ok: true, at: '1969-12-31T23:59:59.999Z', day: null },
  ];
  expect(JSON.parse(np.saveColumns(null, rest, { format: 'json' }))).toEqual(expected);
  const path = join(folder, 'lines.gz');
  np.saveColumns(path, rest, { format: 'ndjson', newline: '\r\n' });
  expect(
    String(gunzipSync(fs.readFileSync(path)))
      .split('\r\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line)),
  ).toEqual(expected);
  expect(String(np.saveColumns(null, { id }, { format: 'ndjson' }))).toBe(
    '{"id":9223372036854775807}\n{"id":-5}\n{"id":0}\n',
  );
});

test('Parquet is what hyparquet reads, with text in a dictionary and gaps as nulls', async () => {
  const path = join(folder, 'b.parquet');
  const waits = np.array([90n, -(2n ** 63n), 0n]).astype('timedelta64[s]');
  await later.saveColumns(path, { ...table(), small: np.array([255, 0, 1], { dtype: 'uint8' }), waits });
  const program = `import('hyparquet').then(async ({ asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects }) => {
    const file = await asyncBufferFromFile(process.argv[1]);
    const { encodings } = (await parquetMetadataAsync(file)).row_groups[0].columns[1].meta_data;
    const shown = (value) => (value instanceof Date || value === null ? value : String(value));
    console.log(JSON.stringify([encodings, ...(await parquetReadObjects({ file })).map((row) => Object.values(row).map(shown))]));
  })`;
  expect(JSON.parse(runNode(['-e', program, path]).stdout)).toEqual([
    ['PLAIN', 'RLE_DICTIONARY'],
    [
      '9223372036854775807',
      '=a "b"\n😀',
      '2',
      'Infinity',
      'true',
      '2024-03-01T10:00:00.250Z',
      '2024-03-01T00:00:00.000Z',
      '255',
      '90',
    ],
    ['-5', null, '0', '-Infinity', 'false', null, '0001-01-01T00:00:00.000Z', '0', null],
    ['0', '', null, '1e+21', 'true', '1969-12-31T23:59:59.999Z', null, '1', '0'],
  ]);
  expect(plain(np.loadColumns(path)).waits).toEqual(plain({ waits }).waits);
});

test('a value that Parquet cannot hold leaves the old file as it was', async () => {
  const own = fs.mkdtempSync(join(folder, 'kept-'));
  const path = join(own, 'c.parquet');
  fs.writeFileSync(path, 'old');
  const days = np.append(np.zeros(70_000, { dtype: 'int64' }), 2n ** 40n).astype('datetime64[D]');
  await expect(later.saveColumns(path, { days })).rejects.toThrow(/column 'days': a date is beyond/);
  await expect(later.saveColumns(path, { word: ['\ud800'] })).rejects.toThrow(
    /column 'word'.*text that a file can hold/,
  );
  expect([fs.readdirSync(own), fs.readFileSync(path, 'utf8')]).toEqual([['c.parquet'], 'old']);
});

test('without its package, writing Parquet says what to install', () => {
  const bare = join(folder, 'bare');
  for (const part of ['package.json', 'dist', 'build/Release/ndfold.node'])
    fs.cpSync(join(root, part), join(bare, part), { recursive: true });
  const program =
    "try { require('ndfold').saveColumns('x.parquet', { a: [1] }); } catch (error) { console.log(error.code, error.message); }";
  expect(runNode(['-e', program], { cwd: bare, env: { NODE_PATH: '' } }).stdout).toMatch(
    /^ERR_NDFOLD_PEER .*npm install hyparquet-writer$/,
  );
});

test('options for delimited text are refused for the others, but keep it under a name in .json', () => {
  expectError(
    () => np.saveColumns(null, { a: [1] }, { format: 'json', decimal: ',' }),
    'TypeError',
    /decimal: it is an option for delimited text/,
  );
  expectError(() => np.saveColumns(null, { a: [1] }, { format: 'xml' }), 'ValueError', /format/);
  np.saveColumns(join(folder, 'd.json'), { a: [1], b: [2] }, { delimiter: ';' });
  expect(fs.readFileSync(join(folder, 'd.json'), 'utf8')).toBe('a;b\n1.0;2.0\n');
});
