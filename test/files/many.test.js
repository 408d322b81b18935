// Lists and folders of files, as one table.

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { gzipSync } = require('node:zlib');
const np = require('ndfold');
const later = require('ndfold/promises');
const { inEveryForm, plain, streamed } = require('../support/columns.js');
const { expectError, root, scratchFolder } = require('../support/helpers.js');
const { parquetFile } = require('../support/parquet.js');
const { Rng } = require('../support/rng.js');

const scratch = scratchFolder();

function folderOf(files) {
  const folder = fs.mkdtempSync(join(scratch, 'table-'));
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), contents);
  }
  return folder;
}

const parquet = (type, values, element) => parquetFile({ x: { type, values, element } });
const two = (a, b) => folderOf({ a, b });

async function refused(source, message, options, name = 'ValueError') {
  expectError(() => np.loadColumns(source, options), name, message);
  await expect(streamed(source, options)).rejects.toThrow(message);
}

test("columns match by name across formats, rows follow the list's order, and texts share one dictionary", async () => {
  const folder = folderOf({
    'jan.csv.gz': gzipSync('shop,units\nb,1\na,2\n'),
    'feb.ndjson': '{"units":2.5,"shop":"c","note":"late"}\n',
    'mar.parquet': parquetFile({
      units: { type: 'INT32', values: [4] },
      shop: { type: 'BYTE_ARRAY', values: ['a'] },
    }),
  });
  const paths = ['jan.csv.gz', 'feb.ndjson', 'mar.parquet'].map((name) => join(folder, name));
  const files = [paths[0], pathToFileURL(paths[1]), paths[2], Buffer.from('[{"shop":"b"}]')];
  const expected = {
    shop: ['text', 'b', 'a', 'c', 'a', 'b'],
    units: ['float64', 1, 2, 2.5, 4, NaN],
    note: ['text', null, null, 'late', null, null],
    from: ['text', paths[0], ...paths, null],
  };
  expect(Object.entries(await inEveryForm(files, { fileColumn: 'from' }))).toEqual(Object.entries(expected));
  expect(plain(await later.loadColumns(files, { fileColumn: 'from' }))).toEqual(expected);
  expect(np.loadColumns(files).shop.categories.tolist()).toEqual(['a', 'b', 'c']);
  expect(await inEveryForm(files, { columns: ['note', 'shop'], maxRows: 3 })).toEqual({
    shop: ['text', 'b', 'a', 'c'],
    note: ['text', null, null, 'late'],
  });
  expect(await inEveryForm(paths[2], { columns: { units: 'int8' }, fileColumn: 'from' })).toEqual({
    units: ['int8', 4],
    from: ['text', paths[2]],
  });
  await refused(files, /no file has a column named 'unit'/, { columns: ['shop', 'unit'] });
  await refused(files, /fileColumn: the table has a column named 'shop'/, { fileColumn: 'shop' });
  await refused(files, /feb.ndjson: line 1, field 'units'/, { columns: { units: 'int8' } });
});

test.each([
  ['x\n1', 'x\n0.5', ['float64', 1, 0.5]],
  ['x\n10001', 'x\n00501', ['text', '10001', '00501']],
  ['x\n1.50', 'x\nnone yet', ['text', '1.50', 'none yet']],
  ['x,y\nNA,1', 'x,y\nFR,1', ['text', 'NA', 'FR']],
  ['x,y\n,1', 'x,y\n9007199254740993,1', ['text', null, '9007199254740993']],
  [
    'x\n2024-03-01',
    '{"x":"2024-03-01T10:00:05Z"}',
    ['datetime64[s]', '2024-03-01T00:00:00Z', '2024-03-01T10:00:05Z'],
  ],
  ['{"x":"2024-03-01"}', '{"x":"soon"}', ['text', '2024-03-01', 'soon']],
  ['{"x":null}', '{"x":true}', ['text', null, 'true']],
  ['{"y":1}', '{"x":7}', ['float64', NaN, 7]],
  ['x\n', 'x\n7', ['int64', 7n]],
  ['', '{"x":7}', ['int64', 7n]],
  [parquet('INT32', [null], { 10: { 11: {} } }), parquet('BYTE_ARRAY', ['a']), ['text', null, 'a']],
  [parquet('INT32', [null], { 10: { 11: {} } }), 'x\n2024-03-01', ['datetime64[D]', null, '2024-03-01']],
  ['x\n12', parquet('BYTE_ARRAY', ['a']), ['text', '12', 'a']],
  [parquet('INT32', [1]), parquet('INT64', [2n ** 60n + 1n]), ['int64', 1n, 2n ** 60n + 1n]],
  [parquet('INT32', [2 ** 24 + 1]), parquet('FLOAT', [0.5]), ['float64', 2 ** 24 + 1, 0.5]],
  [
    parquet('INT32', [1], { 6: 6 }),
    parquet('INT64', [1], { 6: 9 }),
    ['datetime64[ms]', '1970-01-02T00:00:00.000Z', '1970-01-01T00:00:00.001Z'],
  ],
  [parquet('BOOLEAN', [true]), parquet('BOOLEAN', [null, false]), ['text', 'true', null, 'false']],
])('types widen with nothing lost: case %#', async (a, b, expected) => {
  expect((await inEveryForm(two(a, b))).x).toEqual(expected);
});

test.each([
  ['{"x":1}', '{"x":"1"}', /column 'x' has numbers in .*\/a, and text in .*\/b; give its type in columns/],
  ['x\nsoon', parquet('INT32', [1]), /column 'x' has text in .*\/a, and numbers in .*\/b/],
  [
    parquet('BOOLEAN', [true]),
    parquet('INT32', [1], { 6: 6 }),
    /has true and false in .*\/a, and times in .*\/b/,
  ],
  [
    'x\n9007199254740993',
    '{"x":0.5}',
    /whole numbers that float64 would round in .*\/a, and floats in .*\/b/,
  ],
])('types that do not widen name both files: case %#', async (a, b, message) => {
  await refused(two(a, b), message);
  expect(np.loadColumns(two(a, b), { columns: { x: 'text' } }).x.size).toBe(2);
});

test('a value that the wider type would change is an error that names both files', async () => {
  const nanoseconds = { 10: { 8: { 1: true, 2: { 3: {} } } } };
  await refused(
    two(parquet('INT64', [1], nanoseconds), 'x\n9999-12-31'),
    /(?=.*\/a\b)(?=.*\/b\b)(?=.*column 'x')/,
  );
  await refused(
    two(parquet('INT64', [2n ** 60n + 1n]), parquet('DOUBLE', [0.5])),
    /(?=.*\/a\b)(?=.*\/b\b)(?=.*float64 would round)/,
  );
});

test('a file that lacks a column has gaps, which fillValue fills', async () => {
  const folder = two('x,y\n1,2', 'y,z\n3,4');
  expect((await inEveryForm(folder, { fillValue: -1 })).x).toEqual(['int64', 1n, -1n]);
  await refused(folder, /\/b: column 'x' has missing values, and int8 has no NaN/, {
    columns: { x: 'int8', y: 'int8' },
  });
});

test('one file shows the order of dates and the decimal mark for another', async () => {
  const files = { a: 'day;x\n1/3/2024;1.234\n', b: 'x;day\n0,5;13/3/2024\n' };
  expect(await inEveryForm(folderOf(files))).toEqual({
    day: ['datetime64[D]', '2024-03-01', '2024-03-13'],
    x: ['float64', 1234, 0.5],
  });
  await refused(
    two('day\n1/3/2024', 'day\n2/3/2024'),
    /\/a: column 'day': its dates may have the day or the month first/,
  );
});

test('any cut of the same rows into files gives the same table', async () => {
  const rng = new Rng(1);
  const draws = [
    () => rng.pick([1, 20, 300, 4000]),
    () => rng.pick([1, 2.5, null]),
    () => rng.pick(['10001', '10002', '00501']),
    () => rng.pick(['2024-03-01', '2024-03-01T10:00:05', null]),
    () => rng.pick(['12', 'NA', 'né, "x"', '12', 'two\nlines']),
  ];
  for (let round = 0; round < 40; round++) {
    const isJson = round % 2 === 0;
    const rows = rng.list(rng.int(2, 14), (row) => [`row ${row % 2}`, ...draws.map((draw) => draw())]);
    const cell = (value) => (/[,"\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : (value ?? ''));
    const textOf = (own) =>
      isJson
        ? own.map((row) => `${JSON.stringify({ ...row })}\n`).join('')
        : `k,a,b,c,d,e\n${own.map((row) => `${row.map(cell)}\n`).join('')}`;
    const cuts = [
      0,
      ...rng.list(rng.int(1, 5), () => rng.int(0, rows.length)).sort((a, b) => a - b),
      rows.length,
    ];
    const files = cuts.slice(1).map((end, i) => Buffer.from(textOf(rows.slice(cuts[i], end))));
    const options = isJson ? {} : { skipFooter: 0, skipAfterHeader: 0 };
    const whole = plain(np.loadColumns(Buffer.from(textOf(rows)), options));
    expect(plain(np.loadColumns(files, options))).toEqual(whole);
    expect(await streamed(files, { ...options, rows: 3 })).toEqual(whole);
  }
});

test('small files that are read together keep their own rows, lines and checks', async () => {
  const files = (odd) =>
    folderOf({ 'k=1/a': 'item,cost\nrent,900\n', 'k=2/b': odd, 'k=3/c': 'item,cost\nfuel,5' });
  expect((await inEveryForm(files('item,cost\n"a\nb",1\n\nc,2\n'), { columns: ['k'] })).k).toEqual([
    'int64',
    1n,
    2n,
    2n,
    3n,
  ]);
  await refused(files('item,cost\nrent,900\nfood,250\nTotal,1150\n'), /\/b: line 4, column 1: 'Total'/);
  await refused(files('item,cost\nrent,901\nfood,250\n,1151\n'), /\/b: line 4/);
  await refused(files('item,cost\nrent,900\nfood,x\n'), /\/b: line 3, column 2/, {
    columns: { cost: 'int32' },
  });
  await refused(folderOf({ a: '{"x":1}', b: '{"x":2}\n{"x":', c: '3}' }), /\/b: line 2, field 'x'/);
});

describe('a folder', () => {
  test('gives a column for each key=value, as Hive and Spark write them', async () => {
    const folder = folderOf({
      'year=2024/month=01/city=S%C3%A3o%2FPaulo %3D 100%25/day=2024-01-05/part-0.parquet': parquet(
        'INT32',
        [1, 2],
      ),
      'year=2024/month=12/city=__HIVE_DEFAULT_PARTITION__/day=2024-12-01 10%3A30%3A00/part-0.parquet':
        parquet('INT32', [3]),
      'year=2023/month=12/city=NA/day=__HIVE_DEFAULT_PARTITION__/part-0.parquet': parquet('INT32', [4]),
      'year=2023/month=11/city=Empty/day=2023-11-01/part-0.parquet': parquet('INT32', []),
      _SUCCESS: '',
      _metadata: 'not a table',
      '_temporary/0/part-1.parquet': 'unfinished',
      'year=2023/.part-0.parquet.crc': 'sum',
      'year=2023/part-0.parquet.crc': 'sum',
      '.DS_Store': '\0\0\0',
    });
    expect(await inEveryForm(folder)).toEqual({
      x: ['int32', 4, 1, 2, 3],
      year: ['int64', 2023n, 2024n, 2024n, 2024n],
      month: ['text', '12', '01', '01', '12'],
      city: ['text', 'NA', 'São/Paulo = 100%', 'São/Paulo = 100%', null],
      day: ['datetime64[s]', null, '2024-01-05T00:00:00Z', '2024-01-05T00:00:00Z', '2024-12-01T10:30:00Z'],
    });
    expect(np.loadColumns(folder).city.categories.tolist()).toEqual(['NA', 'São/Paulo = 100%', null]);
    expect(
      await inEveryForm(join(folder, 'year=2024'), { columns: { month: 'uint8', year: 'text' } }),
    ).toEqual({
      month: ['uint8', 1, 1, 12],
      year: ['text', '2024', '2024', '2024'],
    });
    await refused(folder, /city=Empty.*'city': 'Empty' is not a number/, {
      columns: { city: 'int8' },
      fillValue: 0,
    });
  });

  test("leaves a file's own column as it is", async () => {
    const folder = folderOf({ 'x=1/a': '{"x":1.5,"y":0}', 'x=2/a': '{"y":0}', z: '{"y":0}' });
    for (const columns of [undefined, ['x']])
      expect((await inEveryForm(folder, { columns })).x).toEqual(['float64', 1.5, 2, NaN]);
  });

  test('that is no plain table is refused', async () => {
    await refused(folderOf({ _SUCCESS: '', 'sub/.hidden': 'x' }), /table-\w+: the folder has no files/);
    await refused([], /the list has no files/);
    await refused(folderOf({ '_delta_log/0.json': '{}', a: 'x\n1' }), /is a Delta Lake table/);
    await refused(
      folderOf({ 'README.md': 'About this\nSales by day\n', 'a.parquet': parquet('INT32', [1]) }),
      /a.parquet has none of the columns of .*README.md/,
    );
    const looped = folderOf({ a: 'x\n1' });
    fs.symlinkSync(looped, join(looped, 'again'));
    await refused(looped, /again is a link to a folder that it is in/);
    await expect(later.loadColumns([join(looped, 'absent')])).rejects.toMatchObject({ code: 'ENOENT' });
  });

  test('of 2,000 files needs few file handles', () => {
    const contents = [
      (n) => `x\n${n}\n`,
      (n) => `{"x":${n}}\n`,
      (n) => parquet('INT64', [n]),
      (n) => gzipSync(`x\n${n}\n`),
    ];
    const folder = folderOf(
      Object.fromEntries(
        Array.from({ length: 2000 }, (_, n) => [`part-${1000 + n}`, contents[Math.floor(n / 500)](n)]),
      ),
    );
    const program = `(async () => {
      const [np, later, { readColumns }] = ['ndfold', 'ndfold/promises', 'ndfold/stream'].map(require);
      const folder = process.argv[1];
      for (const { x } of [np.loadColumns(folder), await later.loadColumns(folder), ...(await readColumns(folder).toArray())])
        console.log(x.size, x.tolist().every((value, row) => value === BigInt(row)));
    })()`;
    const { stdout, stderr } = spawnSync(
      'sh',
      ['-c', 'ulimit -n 64 && exec "$@"', 'sh', process.execPath, '-e', program, folder],
      {
        cwd: root,
        encoding: 'utf8',
      },
    );
    expect([stderr, stdout]).toEqual(['', '2000 true\n'.repeat(3)]);
  });
});

test("JSON takes a column of a declared integer dtype from its folder's name", async () => {
  const lake = join(scratch, 'declared');
  fs.mkdirSync(join(lake, 'year=2024'), { recursive: true });
  fs.writeFileSync(join(lake, 'year=2024', 'a.ndjson'), '{"n":1}\n{"n":2}\n');
  expect(await inEveryForm(lake, { columns: { year: 'int16', n: 'int8' } })).toEqual({
    year: ['int16', 2024, 2024],
    n: ['int8', 1, 2],
  });
});
