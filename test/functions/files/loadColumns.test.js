const { gzipSync } = require('node:zlib');
const Papa = require('papaparse');
const np = require('ndfold');
const later = require('ndfold/promises');
const { readColumns } = require('ndfold/stream');
const { expectError } = require('../../support/helpers.js');
const { Rng } = require('../../support/rng.js');

const bytesOf = (text) => Buffer.from(text.replaceAll('⏎', '\n'));
const seen = (columns) =>
  Object.entries(columns).map(([name, column]) => [
    name,
    column.dtype ?? 'text',
    column.dtype?.startsWith('date') ? column.toJSON() : column.tolist(),
  ]);
const read = (text, options) => seen(np.loadColumns(bytesOf(text), options));
const column = (cells, options) =>
  read(`x;y⏎${cells.map((cell) => `${cell};1`).join('⏎')}`, { delimiter: ';', ...options })[0].slice(1);

test.each([
  [['1', '-2'], 'int64', [1n, -2n]],
  [['1', '', '3'], 'float64', [1, NaN, 3]],
  [['true', 'FALSE'], 'bool', [true, false]],
  [['1,5', '2'], 'float64', [1.5, 2]],
  [['00501', '12'], 'text', ['00501', '12']],
  [['12345678901234567890', '1'], 'text', ['12345678901234567890', '1']],
  [['9007199254740993', ''], 'text', ['9007199254740993', null]],
  [['US', 'NA', ''], 'text', ['US', 'NA', null]],
  [['2024-03-01', ''], 'datetime64[D]', ['2024-03-01', null]],
  [['2024-03-01', '2024-03-01 14:05:09'], 'datetime64[s]', ['2024-03-01T00:00:00Z', '2024-03-01T14:05:09Z']],
  [['2024-03-01T00:30:00.25+01:00'], 'datetime64[ms]', ['2024-02-29T23:30:00.250Z']],
  [['2024/03/01', '01-Mar-2024', 'Mar 1, 2024'], 'datetime64[D]', Array(3).fill('2024-03-01')],
  [['1.3.2024', '13.3.2024'], 'datetime64[D]', ['2024-03-01', '2024-03-13']],
  [['3/1/2024 2:05 PM', '3/13/2024 12:00 AM'], 'datetime64[m]', ['2024-03-01T14:05Z', '2024-03-13T00:00Z']],
  [['2023-02-29', '2023-02-28'], 'text', ['2023-02-29', '2023-02-28']],
  [['2023-02-28T24:00:00', '2023-02-2:'], 'text', ['2023-02-28T24:00:00', '2023-02-2:']],
])('%j is %s', (cells, type, values) => expect(column(cells)).toEqual([type, values]));

test.each([
  ['2.5', 'float64', 7, 2.5],
  ['007', 'text', '7', '007'],
  ['x', 'text', '7', 'x'],
])('a last cell of %s changes the type of all the rows before it', (cell, type, first, last) => {
  const [found, values] = column([...Array(300_000).fill(7), cell], { skipFooter: 0 });
  expect([found, values.length, values[0], values.at(-2), values.at(-1)]).toEqual([
    type,
    300_001,
    first,
    first,
    last,
  ]);
});

test('the whole column decides between day first and month first', () => {
  expect(column([...Array(100_000).fill('1/2/2024'), '13/2/2024'])[1][0]).toBe('2024-02-01');
  expectError(() => column(['1/2/2024']), 'ValueError', /dayFirst/);
  expect(column(['1/2/2024'], { dayFirst: false })[1]).toEqual(['2024-01-02']);
  expectError(() => column(['13/2/2024', '2/13/2024']), 'ValueError', /line 3/);
});

test('amounts are read when a float is asked for', () => {
  const columns = { x: 'float64' };
  expect(column(['$1,234.50', '(12.00)', '45%', '-£3'], { columns })[1]).toEqual([1234.5, -12, 0.45, -3]);
  expect(column(['12,5 €'], { columns })[1]).toEqual([12.5]);
  expect(column(['$1.50'])[0]).toBe('text');
});

test('a first row that may be names or values is an error', () => {
  for (const text of ['land,2019,2020⏎a,1,2⏎b,3,4', 'shop,7,id⏎a,1,2⏎b,3,4'])
    expectError(() => read(text), 'ValueError', /header: true/);
  expect(read('land,2019,2020⏎a,1,2', { columns: ['2020'] })).toEqual([['2020', 'int64', [2n]]]);
  expect(read('a,1⏎b,2')[1]).toEqual(['column2', 'int64', [1n, 2n]]);
});

test('a # in text starts no comment', () => {
  const text = 'n,flat⏎1,12 #4⏎2,3 # rear';
  expect([
    read(text)[1][2],
    read(text, { columns: { flat: 'int8' } })[0][2],
    read(text, { comments: '#' })[1][2],
  ]).toEqual([
    ['12 #4', '3 # rear'],
    [12, 3],
    [12n, 3n],
  ]);
  expect([read('tag⏎#a⏎#b')[0][2], read('tag,who⏎#a,x⏎b,y')[0][2]]).toEqual([
    ['#a', '#b'],
    ['#a', 'b'],
  ]);
  expectError(() => read('tag⏎a⏎# b'), 'ValueError', /comments/);
  expect(read('name⏎x⏎Lot 1 #2')[0][2]).toEqual(['x', 'Lot 1 #2']);
});

test('odd names hide no column', () => {
  const columns = np.loadColumns(bytesOf('a,,a,__proto__,a_2,"b⏎""c"""⏎1,2,3,4,5,6'));
  expect(Object.values(columns).map((values) => values.item())).toEqual([1n, 2n, 3n, 4n, 5n, 6n]);
  expect(Object.keys(columns)).toEqual(
    expect.arrayContaining(['a', 'column2', '__proto__', 'a_2', 'b\n"c"']),
  );
  expect(Object.getPrototypeOf(columns)).not.toBeInstanceOf(np.NDArray);
});

test('an error gives the line, the column, the text and a remedy', () => {
  expectError(
    () => read('a,b⏎1,"x⏎y"⏎2,3⏎oops,4', { columns: { a: 'int32' } }),
    'ValueError',
    /line 5, column 1 \('a'\): 'oops' .*; \w+/,
  );
  expectError(() => read('a⏎300', { columns: { a: 'uint8' } }), 'OverflowError', /line 2/);
  expectError(() => read('a⏎1', { columns: { b: 'text' } }), 'ValueError', /'b'/);
});

test('gzip is found by its first bytes, and a bomb or a cut file is refused', async () => {
  const zipped = Buffer.concat([gzipSync('a,b\n1,2\n'), gzipSync('3,4\n')]);
  expect([np.loadtxt(zipped).tolist(), (await later.loadColumns(zipped)).b.tolist()]).toEqual([
    [
      [1, 2],
      [3, 4],
    ],
    [2n, 4n],
  ]);
  expectError(() => np.loadColumns(zipped.subarray(0, -12)), 'ValueError', /gzip/);
  expectError(() => np.loadColumns(gzipSync('1\n'.repeat(1e6)), { maxBytes: 1e5 }), 'ValueError', /maxBytes/);
});

function randomTable(rng, rows) {
  const word = () =>
    `w${rng.list(rng.int(0, 5), () => rng.pick(['a', ' ', ',', '"', '\n', '\r\n', 'é', '😀', '#', ';', '1'])).join('')}x`;
  const data = rng.list(rows, () => [
    word(),
    String((rng.real() - 0.5) * 10 ** rng.pick([rng.int(-30, 15), 300])),
    word(),
  ]);
  return Papa.unparse(
    { fields: ['s', 'n', 't'], data },
    { newline: rng.pick(['\n', '\r\n']), quotes: rng.chance(0.3) },
  );
}

const ofPapa = (text) =>
  Papa.parse(text, { delimiter: ',' })
    .data.slice(1)
    .map(([s, n, t]) => [s, Number(n), t]);
const rowsOf = ({ s, n, t }) => s.tolist().map((text, row) => [text, n.get(row), t.get(row)]);

test('random tables read as Papa Parse reads them', () => {
  const rng = new Rng(1);
  for (let round = 0; round < 150; round++) {
    const text = randomTable(rng, round < 3 ? 30_000 : rng.int(1, 40));
    expect(JSON.stringify(rowsOf(np.loadColumns(Buffer.from(text))))).toBe(JSON.stringify(ofPapa(text)));
  }
});

test('a stream that is cut at any byte gives the same rows', async () => {
  const start = `s,n,t\r\n${'a,1.5,b\r\n'.repeat(3000)}`;
  const text = `${start}"x\r\n""é""",-1e-7,😀\r\n"a,b",22.25,"#"\r\nw,3,"c"`;
  const [bytes, wanted] = [Buffer.from(text), JSON.stringify(ofPapa(text))];
  for (let cut = 0; cut < bytes.length; cut = cut === 20 ? start.length - 3 : cut + 1) {
    const source = (async function* () {
      yield* [bytes.subarray(0, cut), bytes.subarray(cut)];
    })();
    expect(JSON.stringify((await readColumns(source, { rows: 1000 }).toArray()).flatMap(rowsOf))).toBe(
      wanted,
    );
  }
});

test('a stream cannot change a type, and says so', async () => {
  const bytes = bytesOf(`a⏎${'1⏎'.repeat(400_000)}x⏎`);
  const source = (async function* () {
    yield bytes;
  })();
  await expect(readColumns(source, { rows: 100 }).toArray()).rejects.toThrow(/line 400002.*columns/);
  expect((await readColumns(bytes).toArray())[0].a.get(0)).toBe('1');
});
