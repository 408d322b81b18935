// The five rules of reading, on the kinds of file that test them. Each case is read by every form of the reader.

const { gzipSync } = require('node:zlib');
const iconv = require('iconv-lite');
const np = require('ndfold');
const later = require('ndfold/promises');
const { readColumns } = require('ndfold/stream');
const { bytesOf, inPieces, outcomeOf, rowsOfBatches } = require('../support/tables.js');

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('⏎');
const floats = (...names) => ({ columns: Object.fromEntries(names.map((name) => [name, 'float64'])) });
const dated = (entry) => ({
  columns: { t: typeof entry === 'string' ? entry : { dtype: 'datetime64[s]', ...entry } },
});
const quiet = jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
afterAll(() => quiet.mockRestore());

// prettier-ignore
const CASES = {
  'every line is accounted for': [
    ['city⏎Oslo⏎Rome⏎Paris, 75', {}, /^line 1: 'city' may be a title.*skiprows: 3.*delimiter: null/],
    ['city⏎Oslo⏎Rome⏎Paris, 75', { delimiter: null }, { city: ['Oslo', 'Rome', 'Paris, 75'] }],
    ['city⏎New York⏎Las Vegas⏎Paris, FR', {}, /delimiter/],
    ['city⏎Paris, 75⏎Lyon, 69', {}, /^line 1: .*skiprows: 1/],
    [`${lines(200, (i) => `e${i},${i}`)}⏎${lines(300, (i) => `e${i},${i},x`)}`, {}, /^line 1: .*shortRows/],
    [`${lines(200, () => 'get,ok')}⏎${lines(300, () => 'get,ok,x')}`, {}, /^line 1: .*skiprows: 200/],
    [`${lines(200, (i) => `get ${i}`)}⏎${lines(300, (i) => `get ${i} 7`)}`, { delimiter: ' ' }, /^line 1: /],
    ['a,b⏎1,x⏎2,y,z⏎3,u,v', { shortRows: 'pad' }, { a: [1n, 2n, 3n], b: ['x', 'y', 'u'], column3: [null, 'z', 'v'] }],
    ['a,b⏎⏎ERR,ERR⏎1,2', {}, /^line 3, column 1: 'ERR' .*skipAfterHeader: 0/],
    ['a,b⏎⏎ERR,ERR⏎1,2', { skipAfterHeader: 0 }, { a: ['ERR', '1'], b: ['ERR', '2'] }],
    ['a;b⏎#NV;#NV⏎1;2', {}, { a: ['#NV', '1'], b: ['#NV', '2'] }],
    ['a;b⏎1;2⏎#NV;#NV⏎#NV;⏎3;4', { missing: '#NV' }, { a: [1, NaN, NaN, 3], b: [2, NaN, NaN, 4] }],
    ['a,b⏎,⏎1,x⏎,', {}, { a: [NaN, 1, NaN], b: [null, 'x', null] }],
    [',⏎1,2⏎3,4', {}, { column1: [NaN, 1, 3], column2: [NaN, 2, 4] }],
    ['a⏎1⏎⏎3⏎⏎', {}, { a: [1, NaN, 3] }],
    ['a⏎⏎1⏎⏎3⏎⏎', {}, { a: [1n, 3n] }],
    ['a⏎1⏎⏎', { guess: false }, { a: [1, NaN] }],
    ['name,city⏎1st,ann,Oslo⏎2nd,bob,Rome', {}, /^line 1: the header has 2 cells/],
    ['name,city⏎x,ann,Oslo⏎y,bob,Rome', {}, /^line 1: the header has 2 cells/],
    ['name,city⏎x,ann,Oslo', { rowNames: true }, { column1: ['x'], name: ['ann'], city: ['Oslo'] }],
    ['"a" "b"⏎"1" 5 "x y"⏎"2" 6 "z"', { rowNames: true, delimiter: ' ' }, { column1: [1n, 2n], a: [5n, 6n], b: ['x y', 'z'] }],
    ['city⏎ann,Oslo⏎bob,Rome', {}, /^line 1: .*skiprows: 1/],
    ['Staff list⏎name,city⏎ann,Oslo', {}, { name: ['ann'], city: ['Oslo'] }],
    ['a,b,c⏎1,2,3⏎4,5', {}, /^line 3: expected 3 cells, got 2 .*shortRows/],
    ['a,b,c⏎1,2,3⏎4,5', { shortRows: 'pad' }, { a: [1n, 4n], b: [2n, 5n], c: [3, NaN] }],
    ['a,b,c⏎1,2⏎4,5', {}, /^line /],
    ['a;b⏎x⏎y⏎z;w', {}, /^line 2: expected 2 cells/],
    ['#name,city⏎ann,Oslo⏎bob,Rome', {}, { '#name': ['ann', 'bob'], city: ['Oslo', 'Rome'] }],
    ['# name,city⏎ann,Oslo⏎bob,Rome', {}, /^line 1: .*header: 'comment'/],
    ['# name,city⏎ann,Oslo', { header: 'comment' }, { name: ['ann'], city: ['Oslo'] }],
    ['# made by us⏎a,b⏎# checked⏎1,2', {}, { a: [1n], b: [2n] }],
    ['# made by us⏎a,b⏎# checked⏎#1,2', {}, { a: ['#1'], b: [2n] }],
    ['Title⏎# note⏎a,b⏎---,---⏎1,2⏎Source: us', { skipFooter: 1 }, { a: [1n], b: [2n] }],
    ['sep=;⏎a;b⏎1,5;x', {}, { a: [1.5], b: ['x'] }],
    ['a,b,⏎1,2,⏎3,4,', {}, { a: [1n, 3n], b: [2n, 4n] }],
    [',a,b⏎,1,2⏎,3,4', {}, { a: [1n, 3n], b: [2n, 4n] }],
    ['a,b\u20281,2\u20283,4\u2028', {}, { a: [1n, 3n], b: [2n, 4n] }],
    ['a,b⏎1,x\u2028y', {}, { a: [1n], b: ['x\u2028y'] }],
    ['', {}, {}],
  ],
  headers: [
    ['date,7d_avg⏎2024-01-01,1.5', {}, { date: ['2024-01-01'], '7d_avg': [1.5] }],
    ['region,0-14,65+⏎north,1,2', {}, { region: ['north'], '0-14': [1n], '65+': [2n] }],
    ['region,2024-01-01,2024-02-01⏎north,1,2', {}, { region: ['north'], '2024-01-01': [1n], '2024-02-01': [2n] }],
    ['item,2023,2022⏎a,1,2', {}, /header: true/],
    ['item,2023⏎a,1⏎b,2', {}, /header: true/],
    ['item,2023,2022⏎a,1,2', { header: true }, { item: ['a'], 2023: [1n], 2022: [2n] }],
    ['ann,1990⏎bob,1985', {}, { column1: ['ann', 'bob'], column2: [1990n, 1985n] }],
    ['ann,12kg⏎bob,3', {}, /header: true/],
    ['id,⏎1,x', {}, { id: [1n], column2: ['x'] }],
    ['t,⏎1,2', { header: true }, { t: [1n], column2: [2n] }],
    ['name,⏎ann,1', {}, /header: true/],
    ['name,⏎ann,x', {}, /header: true/],
    ['name,⏎ann,x', { header: true }, { name: ['ann'], column2: ['x'] }],
    ['# of units,price⏎1,2', {}, { '# of units': [1n], price: [2n] }],
    ['# units,# sold⏎1,2', { header: true }, { '# units': [1n], '# sold': [2n] }],
    ['# x,y⏎1,2', {}, { x: [1n], y: [2n] }],
    ['#,y⏎1,2', {}, { '#': [1n], y: [2n] }],
    ['第１期,a−b⏎1,2', {}, { '第１期': [1n], 'a−b': [2n] }],
    ['a,b⏎kg,m⏎1,2', {}, /^line 2, column 1: 'kg' may be a unit.*skipAfterHeader: 1/],
    ['t,a,b⏎,-,°C⏎x,1,2', floats('a'), /^line 2, .*skipAfterHeader: 1/],
    ['a⏎XL⏎7⏎8⏎S', {}, { a: ['XL', '7', '8', 'S'] }],
    ['a,b⏎kg,m⏎1,2', { skipAfterHeader: 1 }, { a: [1n], b: [2n] }],
    ['name,v⏎ann,ND⏎bob,3⏎cy,4⏎di,ND', {}, { name: ['ann', 'bob', 'cy', 'di'], v: ['ND', '3', '4', 'ND'] }],
  ],
  separators: [
    ['unit,geo\\time\t2019 \t2018 ⏎PC,AT\t1.5 \t: ⏎PC,BE\t2.5 \t3.5 ', { header: true, missing: ':' }, { 'unit,geo\\time': ['PC,AT', 'PC,BE'], 2019: [1.5, 2.5], 2018: [NaN, 3.5] }],
    ['unit,geo\\time\t2019\t2018⏎PC,AT\t1.5\t7⏎PC,BE\t2.5\t3.5', {}, /header: true/],
    ['a,b\tc⏎x,y\tz', {}, { 'a,b': ['x,y'], c: ['z'] }],
    ['a,b;c⏎x,y;z', {}, /delimiter: ';' or delimiter: ','/],
    ['id\tname⏎1\t"Weird" Al⏎2\t12" pipe⏎3\t"open', {}, { id: [1n, 2n, 3n], name: ['"Weird" Al', '12" pipe', '"open'] }],
    ['id\tname⏎1\t"a⏎2\tb"', {}, /quote: '"' or quote: null/],
    ['id,name⏎1,"say \\"hi\\""⏎2,a\\,b⏎3,"c\\\\"', {}, { id: [1n, 2n, 3n], name: ['say "hi"', 'a,b', 'c\\'] }],
    ['id,path⏎1,"C:\\"⏎2,C:\\new', {}, { id: [1n, 2n], path: ['C:\\', 'C:\\new'] }],
    ["a,b⏎'x,''y',2", { quote: "'" }, { a: ["x,'y"], b: [2n] }],
    ['a,b⏎1,"x', {}, /^line 2: a quote .* is never closed/],
    ['a, b⏎1, x⏎2, "y, z"', {}, { a: [1n, 2n], b: ['x', 'y, z'] }],
    ['a | b⏎x | y', {}, { a: ['x'], b: ['y'] }],
    ['a,b⏎1, x⏎2,y', {}, { a: [1n, 2n], b: [' x', 'y'] }],
    ['a, b⏎1, x', { guess: false }, { a: [1n], b: [' x'] }],
    ['a;b⏎1;2', { guess: false }, { 'a;b': ['1;2'] }],
    ['Title⏎a,b⏎1,2', { guess: false }, /^line 2: expected 1 cells/],
    ['a,b⏎# note⏎1,2', { guess: false }, /^line 2: expected 2 cells/],
    ['1,2⏎3,4', { guess: false }, { 1: [3n], 2: [4n] }],
  ],
  numbers: [
    ['ip,x⏎192.168.100.200,1.204', { columns: { ip: 'text', x: 'float64' } }, { ip: ['192.168.100.200'], x: [1.204] }],
    ['ip,x⏎192.168.100.200,1.204', {}, { ip: ['192.168.100.200'], x: [1.204] }],
    ['ids,x⏎"1,5",1.204', { columns: { ids: 'text', x: 'float64' } }, { ids: ['1,5'], x: [1.204] }],
    ['v,x⏎1.100.200,1.204', floats('x'), { x: [1.204] }],
    ['v,x⏎1.100.200,1.204', {}, /give decimal/],
    ['a;b⏎1,5;1.204', {}, { a: [1.5], b: [1204n] }],
    ['mask⏎255.255.255.000', {}, { mask: ['255.255.255.000'] }],
    ['a;b⏎1,5;255.255.255.000', {}, { a: [1.5], b: ['255.255.255.000'] }],
    ['tel,cc,d⏎+14155550100,+1,+2⏎4155550100,+44,-3', {}, { tel: ['+14155550100', '4155550100'], cc: ['+1', '+44'], d: [2n, -3n] }],
    ['x⏎10 SEC', floats('x'), /'10 SEC' is not a number/],
    ['x⏎10 SEK⏎USD 2.50', floats('x'), { x: [10, 2.5] }],
    ['x⏎"1,234"⏎0.5', floats('x'), { x: [1234, 0.5] }],
    ['x,y⏎"1,234",0.5', floats('x', 'y'), { x: [1234], y: [0.5] }],
    ['x,y⏎$-,1⏎ $ -  ,1⏎$12.50,1⏎-,1⏎8.50-,1⏎($ 2.00),1⏎$(3.00),1⏎-$4.00,1', floats('x'), { x: [0, 0, 12.5, NaN, -8.5, -2, -3, -4] }],
    ['x,y⏎$1.50,1⏎-$2.50-,1', floats('x'), /line 3.* is not a number/],
    ['a,b⏎yes,T⏎No,f⏎y,1', { columns: { a: 'bool', b: 'bool' } }, { a: [true, false, true], b: [true, false, true] }],
    ['a,b⏎"1,234",1⏎see note,2', {}, { a: ['1,234', 'see note'], b: [1n, 2n] }],
  ],
  totals: [
    ['what,n⏎a,10⏎b,20⏎Service total,30', {}, /^line 4, column 1: 'Service total' .*skipFooter: 1/],
    ['what,n⏎a,10⏎b,20⏎Service total,30', { skipFooter: 1 }, { what: ['a', 'b'], n: [10n, 20n] }],
    ['what,n⏎a,10⏎b,20⏎Total,30⏎Source: us,', {}, /^line 4, .*skipFooter: 2/],
    ['what,n⏎a,10⏎b,20⏎Total,30⏎Source: us', { skipFooter: 1 }, /^line 4, .*skipFooter: 2/],
    ['what,n⏎a,10.25⏎b,20.5⏎Everything,30.75', {}, /^line 4, .*skipFooter: 1/],
    ['what,n⏎a,12⏎b,20⏎,32', {}, /^line 4, .*skipFooter: 1/],
    ['what,n⏎a,1⏎b,2⏎c,3', {}, { what: ['a', 'b', 'c'], n: [1n, 2n, 3n] }],
    ['film,n⏎a,9⏎b,8⏎Total Recall,7', {}, { film: ['a', 'b', 'Total Recall'], n: [9n, 8n, 7n] }],
  ],
  times: [
    ['t⏎20240301⏎20240301T140509⏎2024-03-01T24:00⏎2024', dated('datetime64[s]'), { t: ['2024-03-01T00:00:00Z', '2024-03-01T14:05:09Z', '2024-03-02T00:00:00Z', '2024-01-01T00:00:00Z'] }],
    ['t⏎1709301909', dated('datetime64[s]'), /'1709301909' is a number, .*epoch\[s\]/],
    ['t⏎45352', dated('datetime64[D]'), /'45352' is a number, .*excel/],
    ['t⏎1709301909⏎-0.5', dated({ format: 'epoch[s]' }), { t: ['2024-03-01T14:05:09Z', '1969-12-31T23:59:59Z'] }],
    ['t⏎1709301909123456789', dated({ dtype: 'datetime64[ns]', format: 'epoch[ns]' }), { t: ['2024-03-01T14:05:09.123456789Z'] }],
    ['t⏎45352.5833333333⏎1', dated({ format: 'excel' }), { t: ['2024-03-01T14:00:00Z', '1900-01-01T00:00:00Z'] }],
    ['t,n⏎01.03.24 2:05 pm,1⏎31.12.69 12:00 AM,2', dated({ format: '%d.%m.%y %I:%M %p' }), { t: ['2024-03-01T14:05:00Z', '1969-12-31T00:00:00Z'] }],
    ['t,n⏎[01/Mar/2024:14:05:09 +0100],1', dated({ format: '[%d/%b/%Y:%T %z]' }), { t: ['2024-03-01T13:05:09Z'] }],
    ['t,n⏎2024-061,1⏎2023-366,1', dated({ format: '%Y-%j' }), /line 3.*format '%Y-%j'/],
    ['t,n⏎2024-03-01 08:00-17:00,1', {}, { t: ['2024-03-01 08:00-17:00'], n: [1n] }],
    ['t,n⏎2024-03-01 08:00-11:00,1', {}, { t: ['2024-03-01 08:00-11:00'], n: [1n] }],
    ['t,n⏎2024-03-01 08:00-05:00,1', {}, { t: ['2024-03-01T13:00Z'], n: [1n] }],
    ['t,n⏎2024-03-01 08:00-17:00,1', dated('datetime64[m]'), /is not a date/],
    ['t,n⏎2024-07-01 12:00,1⏎2024-07-01 12:00Z,1⏎,1', dated({ timeZone: '+05:30' }), { t: ['2024-07-01T06:30:00Z', '2024-07-01T12:00:00Z', null] }],
    ['t,n⏎2024-10-27 01:30,1⏎2024-10-27 02:30,1', dated({ timeZone: 'Europe/Paris' }), /^line 3, .*comes twice.*disambiguation/],
    ['t,n⏎2024-03-31 02:30,1', dated({ timeZone: 'Europe/Paris', disambiguation: 'compatible' }), { t: ['2024-03-31T01:30:00Z'] }],
    ['t,n⏎2024-03-31,1', dated({ dtype: 'datetime64[D]', timeZone: 'Europe/Paris' }), { t: ['2024-03-31'] }],
    ['t,n⏎1:30:00,1⏎01:30,1⏎-0:00:01,1⏎15m,1⏎7,1⏎2 days 00:00:01,1', dated('timedelta64[s]'), { t: [5400n, 5400n, -1n, 900n, 7n, 172801n] }],
    ['t,u⏎13/2/2024,2/13/2024⏎1/2/2024,1/2/2024', {}, { t: ['2024-02-13', '2024-02-01'], u: ['2024-02-13', '2024-01-02'] }],
    ['t,n⏎13/2/2024,1⏎2/13/2024,1⏎soon,1', {}, { t: ['13/2/2024', '2/13/2024', 'soon'], n: [1n, 1n, 1n] }],
    ['t,n⏎2024-03,1', {}, { t: ['2024-03'], n: [1n] }],
  ],
  bytes: [
    [Buffer.concat([Buffer.from('a,b\nKöln,1\nZürich,2\nx'), Buffer.of(0xff), Buffer.from(',3')]), {}, /^line 4, column 1 .*encoding/],
    [Buffer.concat([Buffer.from('a,b\nKöln,x'), Buffer.of(0xff)]), { columns: ['a'] }, { a: ['Köln'] }],
    [iconv.encode('город,n\nМосква,1', 'windows-1251'), {}, /neither UTF-8 nor Western/],
    [iconv.encode('город,n\nМосква,1', 'windows-1251'), { encoding: 'windows-1251' }, { город: ['Москва'], n: [1n] }],
    [iconv.encode('a,b\n😀é,1', 'utf-16be'), {}, { a: ['😀é'], b: [1n] }],
    ['a⏎x\0', {}, { a: ['x\0'] }],
    ['a,b⏎1,x\0y⏎2,z', {}, { a: [1n, 2n], b: ['x\0y', 'z'] }],
    [Buffer.concat([gzipSync('a\n1\n'), Buffer.alloc(20_000), gzipSync('2\n'), Buffer.alloc(3)]), {}, { a: [1n, 2n] }],
    [iconv.encode('a,b\n😀,1', 'cesu8'), { encoding: 'cesu8' }, { a: ['😀'], b: [1n] }],
    [Buffer.from('425a6839314159265359aabbccdd', 'hex'), {}, /compressed with bzip2/],
    [iconv.encode('a\né', 'windows-1252'), { guess: false }, /^line 2, .*encoding/],
  ],
  apostrophes: [
    ["a,b⏎'=1,'x", {}, { a: ['=1'], b: ["'x"] }],
    ["a,b⏎'=1,'x", { escapeFormulas: false }, { a: ["'=1"], b: ["'x"] }],
    ["a,b⏎'-x,@bob", {}, { a: ["'-x"], b: ['@bob'] }],
  ],
};

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  test.each(cases.map(([text, ...rest]) => [String(text).slice(0, 60), text, ...rest]))(
    '%j',
    async (_, text, options, expected) => {
      const bytes = bytesOf(text);
      const found = await outcomeOf(() => np.loadColumns(bytes, options));
      expect(found).toEqual(expected instanceof RegExp ? expect.stringMatching(expected) : expected);
      expect(await outcomeOf(() => later.loadColumns(bytes, options))).toEqual(found);
      expect(await outcomeOf(() => rowsOfBatches(readColumns(bytes, { ...options, rows: 2 })))).toEqual(
        found,
      );
      expect(await outcomeOf(() => rowsOfBatches(readColumns(inPieces(bytes, 3), options)))).toEqual(found);
      const described = () => JSON.parse(JSON.stringify(np.sniff(bytes, options)));
      expect(await outcomeOf(() => np.loadColumns(bytes, described()))).toEqual(found);
    },
  );
});

describe('what first shows after the lines that decide the layout', () => {
  const late = (header, usual, last) => `${header}⏎${`${usual}⏎`.repeat(60_000)}${last}`;
  test.each([
    [iconv.encode(late('a,b', 'x,1', 'Köln €,2').replaceAll('⏎', '\n'), 'windows-1252'), 'x', 'Köln €'],
    [late('a\tb', 'x\t1', '"Weird" Al\t2'), 'x', '"Weird" Al'],
    [late('a,b', 'x,1', '"say \\"hi\\"",2'), 'x', 'say "hi"'],
    [late('a;b', '1,234;1', '0,5;2'), 1.234, 0.5],
    [late('a;b', '1,234;1', 'none yet;2'), '1,234', 'none yet'],
    [late('a,b', ',1', '2024-03-01,2'), null, '2024-03-01'],
    [late('a,b', '2024-03-01,1', '2024-03-01 14:05,2'), '2024-03-01T00:00Z', '2024-03-01T14:05Z'],
    [late('a,b', '9007199254740993,1', '0.5,2'), '9007199254740993', '0.5'],
    [late('a,b', '+1,1', '-1,2'), 1n, -1n],
  ])('case %#', async (text, first, last) => {
    const bytes = bytesOf(text);
    const ends = ({ a }) => [a.length, a[0], a.at(-1)];
    expect(ends(await outcomeOf(() => np.loadColumns(bytes)))).toEqual([60_001, first, last]);
    expect(ends(await outcomeOf(() => rowsOfBatches(readColumns(bytes))))).toEqual([60_001, first, last]);
    expect(ends(await outcomeOf(() => np.loadColumns(bytes, np.sniff(bytes))))).toEqual([
      60_001,
      first,
      last,
    ]);
  });

  test('a total is found from the sums of all threads', () => {
    expect(() => np.loadColumns(bytesOf(late('a,b', 'x,0.25⏎y,3', 'Everything,195000')))).toThrow(
      /line 120002.*skipFooter: 1/,
    );
  });
});
