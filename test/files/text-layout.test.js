// A line that could be data is read, or named in an error. It is never dropped on a guess.

const fs = require('node:fs');
const { join } = require('node:path');
const { isDeepStrictEqual } = require('node:util');
const Papa = require('papaparse');
const np = require('ndfold');
const later = require('ndfold/promises');
const { runNode, scratchFolder, warningsOf } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');
const { readCsv } = require('ndfold/stream');

const folder = scratchFolder();
const bytesOf = (text) => Buffer.from(text.replaceAll('⏎', '\n'));
const withoutName = (error) => error.message.replace(/^\w+: /, '');

function read(text, options) {
  try {
    return np.loadtxt(bytesOf(text), { ...options, ndmin: 2 }).tolist();
  } catch (error) {
    if (!error.code?.startsWith('ERR_NDFOLD_')) throw error;
    return withoutName(error);
  }
}

const column = (...values) => values.map((value) => [value]);

// prettier-ignore
const CASES = [
  ['a,b⏎1,2⏎c,d,e⏎3,4,5⏎6,7,8', {}, /^line 2: '1,2' may be data.*skiprows: 2/],
  ['a,b⏎1,2⏎⏎c,d,e⏎3,4,5⏎6,7,8', {}, /^line 2: /],
  ['k,v⏎x,1⏎y,2⏎⏎c,d,e⏎3,4,5⏎6,7,8⏎9,1,2', {}, /^line 2: /],
  ['shop,amount⏎x,£6⏎c,d,e⏎3,4,5⏎6,7,8', {}, /^line 2: /],
  ['a,b⏎1,2⏎c,d,e⏎3,4,5⏎6,7,8', { skiprows: 2, usecols: 0 }, column(3, 6)],
  ['a,b⏎1,2⏎c,d,e⏎3,4,5⏎6,7,8', { usecols: 'c' }, column(3, 6)],
  ['a,b⏎1,2⏎c,d,e⏎3,4,5⏎6,7,8', { maxRows: 1 }, [[1, 2]]],
  ['1,2⏎a,b⏎3,4', { usecols: 'a' }, /^line 1: '1,2' may be data/],
  ['shop,amount,⏎x,£6.40,⏎y,£8.99,CR', { usecols: 1 }, /^line 2, column 2 \('amount'\): '£6.40' is not a number/],
  ['name,v,⏎ann,oops,x⏎bob,3,y', { usecols: 1 }, /^line 2, column 2/],
  ['2020-01-01,oops⏎2020-01-02,5', { usecols: 1 }, /^line 1, .*header: true/],
  ['a,ND⏎b,ND⏎c,5⏎d,6', { usecols: 1 }, /^line 1, .*header: true/],
  ['id,px⏎1,5,0⏎2,6,0', { header: true }, /^line 1: the header has 2 cells/],
  ['id px⏎1 5 0⏎2 6 0', { header: true }, /^line 1: the header has 2 cells/],
  ['# a,b⏎1,2⏎3,4', { header: true }, /^line 2: header: true may mean/],
  ['Sales⏎2019,2020,2021⏎1,2,3', { header: true }, [[1, 2, 3]]],
  ['a,b⏎-,-⏎1,2', {}, [[NaN, NaN], [1, 2]]],
  ['a,b⏎--,—⏎1,2', {}, [[NaN, NaN], [1, 2]]],
  ['a,b⏎---,---⏎1,2', {}, [[1, 2]]],
  ['a,b⏎---,---⏎1,2', { missing: '---' }, [[NaN, NaN], [1, 2]]],
  ['order,total⏎#1001,5⏎#1002,⏎#1003,7', { usecols: 'total' }, column(5, NaN, 7)],
  ['order,total⏎#1002,⏎#1003,n/a', { usecols: 'total' }, column(NaN, NaN)],
  ['#1002,⏎#1003,7', { usecols: 1 }, column(NaN, 7)],
  ['order,total⏎1001,5⏎#1002,⏎1003,7', { usecols: 'total' }, column(5, NaN, 7)],
  ['order,total⏎#1001,5⏎#1002,soon', { usecols: 'total' }, /^line 3, .*comments/],
  ['what,n⏎# of users,5⏎visits,7', { usecols: 'n' }, /^line 2: .* may be a row or a comment/],
  ['what,n⏎# of users,5⏎visits,7', { usecols: 'n', comments: null }, column(5, 7)],
  ['what,n⏎# of users,5⏎visits,7', { usecols: 'n', comments: '#' }, column(7)],
  ['1,2⏎# 3,4⏎5,6 # dear, "very', {}, [[1, 2], [5, 6]]],
  ['at,n⏎Flat 1 # 3,5⏎Lot 2 #4,6', { usecols: 'n' }, column(5, 6)],
  ['n,note⏎1,"ok⏎#tag"⏎2,b⏎3,pipe 12"⏎4,c', { usecols: 'n' }, column(1, 2, 3, 4)],
  ['n,note⏎1,"a # b"⏎2,"c⏎% d"⏎3,e % f"', { usecols: 'n', comments: ['#', '%'] }, column(1, 2, 3)],
  ['a⏎1⏎""⏎3', {}, column(1, NaN, 3)],
  ['a,b⏎1,2⏎"",""⏎,⏎3,4', {}, [[1, 2], [NaN, NaN], [NaN, NaN], [3, 4]]],
  ['a,b⏎1,2⏎"",""⏎,⏎3,4', { blankRows: 'skip' }, [[1, 2], [NaN, NaN], [3, 4]]],
  ['a,b⏎,⏎1,2⏎,⏎,', { blankRows: 'trim' }, [[NaN, NaN], [1, 2]]],
  ['a,b⏎1,2⏎,⏎3,4', { dtype: 'int32' }, [[1, 2], [3, 4]]],
  ['""⏎1', {}, column(NaN, 1)],
  ['id,tags⏎1,10;20⏎2,40;50', { usecols: 0 }, column(1, 2)],
  ['id,tags⏎1,10 20⏎2,40 50', { usecols: 0 }, column(1, 2)],
  ['# id,tags⏎1,10|20⏎2,40|50', { usecols: 0 }, column(1, 2)],
  ['name,tags⏎x,10;20⏎y,40;50', { usecols: 1 }, /'10;20' is not a number/],
  ['Raw⏎⏎,1,2,3⏎A,0.7,0.8,0.9⏎B,0.4,0.6,0.1', { numericOnly: true }, /^line 3, .*header: true/],
  ['Raw⏎⏎,1,2⏎A,0.7,0.8⏎B,0.4,0.6', { numericOnly: true, header: true }, [[0.7, 0.8], [0.4, 0.6]]],
  [',0,1⏎0,0.7,0.8⏎1,0.4,0.6', {}, /^line 1, .*header: true/],
  ['dose,10,20,30⏎A,0.7,0.8,0.9', { numericOnly: true }, /^line 1, .*header: true/],
  ['name,2019,total⏎x,1,2', { usecols: 1 }, /^line 1, .*header: true/],
  ['year,v⏎2020,1⏎2021,2⏎Total,3', { usecols: 'v' }, /^line 4, column 1: 'Total' .*skipFooter: 1/],
  [',k,v⏎,a,1⏎,Total,1⏎,Grand total,1⏎⏎# end', { usecols: 'v' }, /^line 4, column 2: .*skipFooter/],
  ['k,v⏎a,1⏎"Total (2021)",1', { usecols: 'v' }, /skipFooter/],
  ['k,v⏎Total,1⏎a,2⏎Total,3', { usecols: 'v' }, column(1, 2, 3)],
  ['year,v⏎2020,1⏎Total,3', { usecols: 'v', skipFooter: 0 }, column(1, 3)],
  ['1,2⏎"Source" us⏎1,2,3⏎4,5,6', { skipFooter: 3 }, [[1, 2]]],
  ['v⏎-999⏎-999.0⏎-9.99e2⏎1', { missing: '-999' }, column(NaN, NaN, NaN, 1)],
  ['v;w⏎-999;-999,00⏎1,5;2', { missing: '-999.0' }, [[NaN, NaN], [1.5, 2]]],
  ['v⏎9007199254740993⏎9007199254740992', { missing: '9007199254740993', dtype: 'int64', fillValue: 0 }, column(0n, 2n ** 53n)],
  ['v⏎1⏎NA', { dtype: 'bool', fillValue: NaN }, /^line 3, .* bool has no NaN; give a fillValue that it holds/],
  ['v⏎1⏎NA', { dtype: 'int8', fillValue: 0.5 }, /int8 has no 0.5/],
  ['v⏎1⏎NA', { dtype: 'float32', fillValue: 1e300 }, /float32 has no 1e\+300/],
  ['v⏎1⏎\x1b[2J', {}, /'\\u001b\[2J' is not a number/],
];

test.each(CASES)(
  '%j with %j, alike from loadtxt, its promise and a stream',
  async (text, options, expected) => {
    const found = read(text, options);
    expect(found).toEqual(Array.isArray(expected) ? expected : expect.stringMatching(expected));
    const awaited = later.loadtxt(bytesOf(text), { ...options, ndmin: 2 });
    expect(await awaited.then((a) => a.tolist(), withoutName)).toEqual(found);
    const byteByByte = (async function* () {
      for (const byte of bytesOf(text)) yield Uint8Array.of(byte);
    })();
    const batches = readCsv(byteByByte, options).toArray();
    expect(await batches.then((all) => np.concatenate(all).tolist(), withoutName)).toEqual(found);
  },
);

test('a name with a # reads back whole, also as released versions wrote it', () => {
  const header = ['Lot 1 #2', 'a # b', 'Lot 3 # 4'];
  const files = [',', ' ', '\t'].map((delimiter) => np.savetxt(null, [[1, 2, 3]], { header, delimiter }));
  for (const file of [...files, bytesOf(`${header.join()}⏎1,2,3⏎`)])
    expect([...np.loadtxt(file, { byName: true }).keys()]).toEqual(header);
  expect(read('x1,x2 # note⏎1,2', { usecols: 'x2' })).toEqual([[2]]);
});

test.each([
  ['line ends', "'a,b\\n1,2' + '\\n'.repeat(5e6)", '1,2'],
  ['line ends before the row', "'a,b\\n' + '\\n'.repeat(9e6) + '1,2'", '1,2'],
  ['comments first', "'# note\\n'.repeat(3e6) + 'a,b\\n1,2'", '1,2'],
  ['comments later', "'a,b\\n1,2\\n' + '#x,y\\n'.repeat(2e6) + '3,4'", '2,2'],
  ['cells in one row', "'1.5,'.repeat(3e6) + '2'", '1,3000001'],
  ['names', "'n,'.repeat(1e6) + 'n\\n' + '1,'.repeat(1e6) + '2'", '1,1000001'],
  ['characters in a cell', "'a,b\\n1,' + 'x'.repeat(25e6) + '\\n2,y'", '2,1'],
  ['marks in quotes', "'a,b\\n1,\"' + '1 # '.repeat(2e6) + '\"\\n2,y'", '2,1'],
])('millions of %s fit a heap of 64 MB', (_, text, shape) => {
  const file = join(folder, 'large.csv');
  fs.writeFileSync(file, new Function(`return ${text}`)());
  const program = `console.log(require('ndfold').loadtxt(process.argv[1], { ndmin: 2, numericOnly: true }).shape.join())`;
  expect(runNode(['--max-old-space-size=64', '-e', program, file])).toEqual({
    status: 0,
    stdout: shape,
    stderr: '',
  });
});

describe('warnings', () => {
  const loading = (text) => `await later.loadtxt(Buffer.from(${text}), { numericOnly: true })`;

  test('name each column that numericOnly leaves out and that holds numbers, however late', () => {
    const text = `'day,id,share,level,cost,late,n\\n' + Array.from({ length: 5300 }, (_, i) =>
      ['2024-01-02', 'A' + i, '87%', i < 300 ? 'ND' : i, '$1.50', i < 5299 ? 'none yet' : 4, i].join()).join('\\n')`;
    expect(warningsOf(loading(text))).toEqual(
      [/'share'.*'87%' at line 2/, /'cost'/, /'level'.* line 302/, /'late'.* line 5301.*usecols/].map(
        (message) => ['NDFOLD_DROPPED_COLUMN', expect.stringMatching(message)],
      ),
    );
  });

  test('name a note above the table that holds a number, but not a title', () => {
    expect(warningsOf(loading("'Station,12\\nUnit,mm\\n\\nday,rain,wind\\nMon,1,2\\nTue,3,4'"))).toEqual([
      ['NDFOLD_DROPPED_NOTE', expect.stringMatching(/^line 1, 'Station,12'.*skiprows/)],
    ]);
    expect(warningsOf(loading("'Rain, 2024\\n\\nday,rain,wind\\nMon,1,2\\nTue,3,4'"))).toEqual([]);
  });
});

/** A known table, dressed in what people put around and inside one. */
function dressedTable(rng) {
  const [delimiter, mark] = rng.pick([',.', ',.', ';,', ';.', '\t.', '\t,', '|.']);
  const quote = (cell) => `"${cell.replaceAll('"', '""')}"`;
  const quotesAll = rng.chance(0.15);
  const line = (cells) =>
    cells
      .map((cell) => (quotesAll || /^"|\n/.test(cell) || cell.includes(delimiter) ? quote(cell) : cell))
      .join(delimiter);
  const width = rng.int(2, 5);
  const labelAt = rng.pick([-1, 0, 0, width - 1]);
  const labels = [
    'ann',
    'Bob Lee',
    '#12',
    '#red',
    '# of cats',
    'Lot 1 #2',
    'a,b',
    '10;20',
    'x\n#y',
    '12"',
    'p|q',
  ];
  const usual = rng.pick([labels, labels.slice(0, 2), ['2024-01-02', '2023-11-30'], ['#1001', '#1002']]);
  const values = rng.list(rng.pick([1, 2, 3, 8, 30]), (row) =>
    rng.list(width, () => (row !== 1 && rng.chance(0.15) ? NaN : rng.int(-999, 9999) / rng.pick([1, 4]))),
  );
  // A row with no number at all is told from a title or a blank row only where it shows a marker.
  const gap = (row) =>
    rng.pick(['NA', '-', 'n/a', ...(row.some((x, i) => i !== labelAt && !Number.isNaN(x)) ? [''] : [])]);
  const rows = values.map((row) =>
    line(
      row.map((x, i) =>
        i === labelAt ? rng.pick(usual) : Number.isNaN(x) ? gap(row) : String(x).replace('.', mark),
      ),
    ),
  );
  const names = ['name', 'size', 'net price', 'Lot 1 #2', 'v'].slice(0, width);
  const hasHeader = rng.chance(0.8);
  const padded = (...cells) => line([...cells, ...Array(Math.max(0, width - cells.length)).fill('')]);
  const titles = [
    ['Report'],
    ['Sales 2024', ''],
    ['Sales, by city', ''],
    [padded('Sales'), padded()],
    ['# made by "us'],
    [line(['Year', '2024']), ''],
  ];
  const body = rows.flatMap((row) => (rng.chance(0.1) ? [row, rng.pick(['', ' ', '# checked'])] : [row]));
  const rule = rng.chance(0.1) ? [line(names.map(() => '---'))] : [];
  const footer = rng.chance(0.1)
    ? [rng.pick(['Source: us', line(['Total', ...names.slice(1).map(() => '9')])])]
    : [];
  const lines = [
    ...(hasHeader ? [...(rng.chance(0.4) ? rng.pick(titles) : []), line(names), ...rule] : []),
    ...body,
    ...footer,
  ];
  // A text of nothing but comments is an empty table, as in NumPy.
  if (lines.every((text) => /^(#\D|\s*$)/.test(text))) return dressedTable(rng);
  const columns = names.map((_, i) => i).filter((i) => i !== labelAt);
  const options = {
    usecols: hasHeader && rng.chance(0.5) ? columns.map((i) => names[i]) : columns,
    header: rng.chance(0.2) ? hasHeader : undefined,
    skipFooter: rng.chance(0.5) ? footer.length : undefined,
    // With no header, nothing tells `1,10;20` from the same line under another delimiter.
    delimiter: !hasHeader || rng.chance(0.2) ? delimiter : undefined,
  };
  return [lines.join(rng.pick(['\n', '\r\n'])), options, values.map((row) => columns.map((i) => row[i]))];
}

test('a dressed table comes back whole, or is an error', () => {
  const rng = new Rng(14);
  const quiet = jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  const misread = [];
  let whole = 0;
  const rounds = Number(process.env.NDFOLD_TEST_ROUNDS ?? 3000);
  for (let round = 0; round < rounds; round++) {
    const [text, options, table] = dressedTable(rng);
    const found = read(text, options);
    if (isDeepStrictEqual(found, table)) whole++;
    else if (typeof found !== 'string') misread.push(JSON.stringify({ text, options, found }));
  }
  quiet.mockRestore();
  expect(misread.sort((a, b) => a.length - b.length).slice(0, 20)).toEqual([]);
  expect(whole).toBeGreaterThan(0.8 * rounds);
});

test('rows and cells are those that Papa Parse writes', () => {
  const rng = new Rng(15);
  const text = () => `x${rng.list(rng.int(0, 6), () => rng.pick([...'a1,;"\n #\t'])).join('')}y`;
  for (let round = 0; round < 500; round++) {
    const delimiter = rng.pick([',', ';', '\t', '||']);
    const names = rng.list(3, (i) => text() + i);
    const rows = rng.list(5, (i) => [text(), i, text()]);
    const file = Buffer.from(Papa.unparse([names, ...rows], { delimiter }));
    const found = np.loadtxt(file, { delimiter, header: true, comments: null, usecols: 1, byName: true });
    expect([...found].map(([name, values]) => [name, values.tolist()])).toEqual([
      [names[1], [0, 1, 2, 3, 4]],
    ]);
  }
});
