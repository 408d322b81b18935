const { join } = require('node:path');
const np = require('ndfold');
const { expectError, scratchFolder } = require('../../support/helpers.js');

const folder = scratchFolder();
const seen = (columns) =>
  Object.entries(columns).map(([name, column]) => [name, column.dtype, column.tolist()]);
const TEXTS = [
  'a,b',
  'say "x"',
  'two\r\nlines',
  '',
  null,
  ' pad ',
  '#1',
  '\\N',
  '=1+1',
  "'=1",
  'Total',
  'NA',
  '\u2028',
];
const COLUMNS = {
  'the, "text"': np.categorical(TEXTS),
  whole: np.arange(13, { dtype: 'int64' }).multiply(2n ** 59n - 1n),
  round: np.arange(13),
  real: np.array([NaN, Infinity, -0, 5e-324, 1e300, 0.1, ...Array(7).fill(1 / 3)]),
  flag: np.arange(13).greater(5),
  when: np.array([null, ...Array(12).fill('1969-07-20T20:17:40.000001')], { dtype: 'datetime64[us]' }),
  day: np.arange(13).astype('datetime64[D]'),
};

test.each([
  ['t.csv', {}],
  ['t.csv.gz', {}],
  ['t.tsv', {}],
  ['t.txt', { delimiter: ';', decimal: ',', newline: '\r\n' }],
])('%s reads back equal, dtypes included', (name, options) => {
  np.saveColumns(join(folder, name), COLUMNS, options);
  expect(seen(np.loadColumns(join(folder, name)))).toEqual(seen(COLUMNS));
});

test.each([
  [{ x: np.array([1.125, 2.375]), y: np.array([1.125, 0.5]) }, { delimiter: ';' }],
  [
    { x: np.array([1.125]), y: np.array([-12.375]) },
    { delimiter: '\t', decimal: ',' },
  ],
  [{ month: np.array(['2024-03', null], { dtype: 'datetime64[M]' }), n: np.arange(2) }, {}],
  [{ who: np.categorical(['ann', 'bo', 'cy', 'all']), n: np.array([1.5, 2.25, 4, 7.75]) }, {}],
  [{ text: np.categorical(['-1.50', '+49 30 1', "'-x", 'x']) }, {}],
  [{ size: np.categorical(['XL', '7', '8.5']), room: np.categorical(['hall', '1', '2']) }, {}],
  [{ id: np.arange(2), note: np.categorical(['a\tb', 'c\td']) }, { delimiter: ';' }],
])('what could be read in two ways is written so that it cannot: %#', (columns, options) => {
  expect(seen(np.loadColumns(np.saveColumns(null, columns, options)))).toEqual(seen(columns));
});

test('escapeFormulas: false adds no apostrophe, and takes none off', () => {
  const [text, options] = [['-1.50', '+49 30 1', "'=x"], { escapeFormulas: false }];
  const saved = np.saveColumns(null, { text }, options);
  expect(String(saved).replaceAll('"', '')).toBe("text\n-1.50\n+49 30 1\n'=x\n");
  expect(np.loadColumns(saved, options).text.tolist()).toEqual(text);
});

test('each text reads back when it is alone, first or last', () => {
  for (const text of TEXTS) {
    for (const name of [[text], ['x', text], [text, 'x']])
      expect(
        np.loadColumns(np.saveColumns(null, { name }), { columns: { name: 'text' } }).name.tolist(),
      ).toEqual(name);
  }
});

test('a spreadsheet runs none of it', () => {
  expect(String(np.saveColumns(null, { '=name': ['=1+1', '@a', '-b'], n: [-1, 2, 3] }))).toBe(
    "'=name,n\n'=1+1,-1.0\n'@a,2.0\n'-b,3.0\n",
  );
});

test('columns that make no table are refused', () => {
  expectError(() => np.saveColumns(null, { a: [1], b: [1, 2] }), 'ValueError', /column 'b'.*1 rows/);
  expectError(() => np.saveColumns(join(folder, 'a.npy'), { a: [1] }), 'ValueError', /delimited text/);
});

test('columns chooses and orders them, and fmt fixes their decimals', () => {
  const t = { who: ['a', 'b'], 2024: [19.9, NaN], n: [1, 2] };
  const text = (options) => String(np.saveColumns(null, t, options));
  expect(text({ columns: ['n', 'who'], format: 'ndjson' })).toBe(
    '{"n":1.0,"who":"a"}\n{"n":2.0,"who":"b"}\n',
  );
  expect(text({ columns: ['who', '2024'], fmt: { 2024: '%.2f' }, delimiter: ';', decimal: ',' })).toMatch(
    /\na;19,90\nb;nan\n$/,
  );
  expectError(() => text({ columns: ['whom'] }), 'ValueError', /did you mean 'who'/);
  expectError(() => text({ columns: ['n', 'n'] }), 'ValueError', /distinct names/);
  expectError(() => text({ fmt: { who: '%d' } }), 'TypeError', /columns of numbers, got 'who'/);
  expectError(() => text({ fmt: { n: '%d' }, format: 'json' }), 'TypeError', /for delimited text/);
});
