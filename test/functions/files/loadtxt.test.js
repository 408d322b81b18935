const fs = require('node:fs');
const { join } = require('node:path');
const { isDeepStrictEqual } = require('node:util');
const fc = require('fast-check');
const iconv = require('iconv-lite');
const np = require('ndfold');
const { DTYPES, randomArray } = require('../../support/arrays.js');
const { expectError, scratchFolder } = require('../../support/helpers.js');
const { Rng } = require('../../support/rng.js');
const { assertArrayEqual } = require('ndfold/testing');

const folder = scratchFolder();
const read = (text, options) => np.loadtxt(Buffer.from(text), options).tolist();
const written = (x, options) => np.savetxt(null, x, options).toString();

describe('a file as people save it gives the clean result', () => {
  const clean = 'city,Größe,price\nKöln,12,1234.5\nZürich,-7,0.25\nOslo,1200,3\n';
  const semicolons = clean.replaceAll(',', ';').replaceAll('.', ',');
  const lines = (change) => clean.replace(/.+/g, change);
  test.each(
    Object.entries({
      'nothing odd': clean,
      'a UTF-8 mark': `\ufeff${clean}`,
      ...Object.fromEntries(
        ['utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'].map((name) => [
          name,
          iconv.encode(clean, name, { addBOM: true }),
        ]),
      ),
      ...Object.fromEntries(
        ['utf-16le', 'utf-16be', 'windows-1252', 'cp850', 'macintosh'].map((name) => [
          `${name}, unmarked`,
          iconv.encode(clean, name),
        ]),
      ),
      'decomposed letters': clean.normalize('NFD'),
      CRLF: clean.replaceAll('\n', '\r\n'),
      CR: clean.replaceAll('\n', '\r'),
      'mixed line ends, and none at the end': clean.replace('\n', '\r\n').replace('5\n', '5\r').trim(),
      'a Ctrl-Z': `${clean}\x1a`,
      tabs: clean.replaceAll(',', '\t'),
      bars: clean.replaceAll(',', '|'),
      'aligned columns': clean.replace(/[^,\n]+,?/g, (cell) => cell.replace(',', '').padStart(9)),
      'semicolons and decimal commas': semicolons,
      'points in thousands': semicolons.replace(/\b1(\d{3})/g, '1.$1'),
      'narrow spaces in thousands': semicolons.replace(/\b1(\d{3})/g, '1\u202f$1'),
      'commas in thousands': clean.replace(/\b1(\d{3}[.\d]*)/g, '"1,$1"'),
      'quoted decimal commas': clean.replace(/(\d+)\.(\d+)/g, '"$1,$2"'),
      "Excel's sep line": `sep=;\n${semicolons}`,
      'quotes everywhere': clean.replace(/[^,\n]+/g, '"$&"'),
      'padding around quotes': clean.replace(/[^,\n]+/g, ' "$&" '),
      padding: clean.replace(/[^,\n]+/g, ' $&\u00a0'),
      'full-width digits': clean.replace('1234.5', '１２３４．５'),
      'a rule under the header': clean.replace('\n', '\n-,---,-\n'),
      'a typeset minus': clean.replace('-', '\u2212'),
      'delimiters and line ends in text': clean.replace('Köln', '"Köln, ""am\nRhein""; 5"'),
      'capitals in the header': clean.replace('Größe,price', 'GRÖßE,Price'),
      'a title': `Sales 2024\n${clean}`,
      'a title with commas, and a blank row': `Sales, by city, 2024\n\n${clean}`,
      "a spreadsheet's title and notes": `Sales,,\nYear,2024,\n,,\n${clean}`,
      'blank rows': `\n${clean.replaceAll('\n', '\n \n,\n')}`,
      'a delimiter after each row': lines('$&,'),
      comments: `# made, "by hand\n${clean.replace('0.25', '0.25 # dear')}#end\n`,
    }),
  )('with %s', (_, text) => {
    const expected = [
      [1234.5, 12],
      [0.25, -7],
      [3, 1200],
    ];
    expect(read(text, { usecols: ['price', 'Größe'] })).toEqual(expected);
    expect(read(text, { usecols: [-1, 1] })).toEqual(expected);
    expect(read(text, { numericOnly: true })).toEqual(expected.map((row) => row.toReversed()));
  });

  test('a name is found in whichever code page the file has', () => {
    for (const [name, page] of [
      ['цена', 'windows-1251'],
      ['価格', 'shift_jis'],
      ['τιμή', 'windows-1253'],
    ])
      expect(read(iconv.encode(`id,${name}\n1,5\n2,6\n`, page), { usecols: name })).toEqual([5, 6]);
    expect([
      ...np.loadtxt(iconv.encode('цена\n5\n', 'koi8-r'), { encoding: 'koi8-r', byName: true }).keys(),
    ]).toEqual(['цена']);
  });

  test('one column with decimal commas', () => {
    expect(read('Preis\n1,5\n2\n')).toEqual([1.5, 2]);
    expect(read('Preis\n1,5\n2,5\n', { usecols: 'preis' })).toEqual([1.5, 2.5]);
    expect(read('1,5\n2,5\n', { decimal: ',' })).toEqual([1.5, 2.5]);
    expect(read('1,5\n2,5\n')).toEqual([
      [1, 5],
      [2, 5],
    ]);
  });
});

describe('what is ambiguous or not a number is an error, and its option settles it', () => {
  test.each([
    [
      'a;b\n1,234;2\n',
      /^loadtxt: line 2, column 1 \('a'\): '1,234' may be 1234 or 1\.234; give decimal/,
      { decimal: ',' },
      [1.234, 2],
    ],
    [
      'a;b\n1.234;2\n',
      /line 2, column 1 .*'1\.234' may be 1\.234 or 1234; give decimal/,
      { decimal: ',' },
      [1234, 2],
    ],
    ['a\tb\n1.500\t1,234\n', /line 2, column 1 .*'1.500' may be/, { decimal: '.' }, [1.5, 1234]],
    [
      'a;b\n1,5;2,5\n3.5;4\n',
      /line 3, column 1 .*'3\.5' is not a number where the decimal mark is ','/,
      { maxRows: 1 },
      [1.5, 2.5],
    ],
    [
      'price\n1,5\n2,5\n',
      /line 2, column 1: '1,5' may be one number or 2; give decimal: ','/,
      { decimal: ',' },
      [1.5, 2.5],
    ],
    [
      'a,b\n1,5,2,5\n',
      /line 1: the header has 2 cells, and the rows below it have 4; .*skiprows/,
      { skiprows: 1 },
      [1, 5, 2, 5],
    ],
    ['1,2\n3\n4,5\n', /line 2: expected 2 cells, got 1 in '3'/, { decimal: ',' }, [1.2, 3, 4.5]],
    ['a,b\n\n"x\ny",2\n', /line 3, column 1 \('a'\): 'x\ny' is not a number; .*usecols/, { usecols: 1 }, 2],
    [
      'a,b\n"x\ny",2\nz,oops\nw,3\n',
      /line 4, column 2 \('b'\): 'oops' .*missing/,
      { usecols: 1, missing: 'OOPS' },
      [2, NaN, 3],
      { usecols: 1 },
    ],
    [
      '1,x\n2,3\n4,5\n',
      /line 1, column 2: 'x' is not a number.*header: true/,
      { header: true },
      [
        [2, 3],
        [4, 5],
      ],
    ],
    ['$5,$6\n1,2\n', /line 1, column 1: '\$5' is not a number/, { skiprows: 1 }, [1, 2]],
    ['a,b\nkg,m\n1,2\n', /line 2, column 1 .*'kg' .*skiprows/, { skiprows: 2 }, [1, 2]],
    [
      'a,b\n#DIV/0!,2\n3,4\n',
      /line 2, column 1 .*'#DIV\/0!'/,
      { missing: '#DIV/0!' },
      [
        [NaN, 2],
        [3, 4],
      ],
    ],
    [
      '1,2\n#3,4\n5,6\n',
      /line 2, column 1: '#3'/,
      { comments: '#' },
      [
        [1, 2],
        [5, 6],
      ],
    ],
    [
      'land,2019,2020\nx,1,2\n',
      /line 1, column 2: '2019' may be a column's name or a value; give header/,
      { usecols: 1, header: true },
      1,
      { usecols: 1 },
    ],
    [
      'k,v\nx,1\ny,2\nTotal,3\n',
      /line 4, column 1: 'Total' .*skipFooter: 1/,
      { usecols: 1, skipFooter: 1 },
      [1, 2],
      { usecols: 1 },
    ],
    [
      '1,2\n3,4\nSource: us\n',
      /line 3: expected 2 cells, got 1 .*skipFooter/,
      { skipFooter: 1 },
      [
        [1, 2],
        [3, 4],
      ],
    ],
    ['1,2\n"3,4\n5,6\n', /line 2: a quote in '"3,4' is never closed/, { skiprows: 2 }, [5, 6]],
    [
      '1,\n2,3\n',
      /line 1, column 2: '' is a missing value, and int32 has no NaN; give fillValue/,
      { dtype: 'int32', fillValue: -1 },
      [
        [1, -1],
        [2, 3],
      ],
      { dtype: 'int32' },
    ],
  ])('%j', (text, message, settled, expected, given = undefined) => {
    expectError(() => read(text, given), 'ValueError', message);
    expect(read(text, settled)).toEqual(expected);
  });

  test.each([
    '0x10',
    '1_000',
    '1e',
    '1.2.3',
    '12abc',
    '5%',
    '(5)',
    '--5',
    '1 23',
    '2024-01-02',
    '1/2',
    'e5',
    '.',
  ])('%s', (cell) => {
    expectError(
      () => read(`a\tb\n1\t2\n3\t${cell}\n`),
      'ValueError',
      /line 3, column 2 \('b'\): .* is not a number/,
    );
  });

  test('columns that are not there, and files that are not text', () => {
    expectError(() => read('price,n\n1,2\n', { usecols: 'prize' }), 'ValueError', /did you mean 'price'/);
    expectError(() => read('a,A\n1,2\n', { usecols: ' a' }), 'ValueError', /columns 0 and 1 are both named/);
    expectError(() => read('1,2\n', { usecols: 2 }), 'IndexError', /a column from -2 to 1/);
    expectError(() => read('1,2\n', { usecols: 'a' }), 'ValueError', /no header/);
    expectError(() => read(np.savez(null, [1])), 'ValueError', /zip archive/);
    expectError(() => read(np.save(null, [1])), 'ValueError', /np\.load/);
    expectError(() => read('1', { encoding: 'klingon' }), 'ValueError', /encoding: expected a known one/);
  });

  test.each([
    [',1\n', '5,1\n', 1],
    ['1,\n', '1,5\n', 2],
  ])('a column that is blank for a long time is never dropped with its values: %j', (row, late, column) => {
    const text = row.repeat(50_000) + late + row.repeat(9);
    expectError(() => read(text), 'ValueError', new RegExp(`line 50001, column ${column}: '5' .* usecols`));
    expect(np.nansum(read(text, { usecols: [0, 1] }))).toBe(50_015);
  });

  test('a bad first row is not taken for the header', () => {
    for (const text of ['name,v\n\nalice,oops\n\nbob,3\n', ',v\nalice,oops\nbob,3\n'])
      expectError(() => read(text, { usecols: 1 }), 'ValueError', /'oops' is not a number/);
  });

  test('a fault far into a file has its own line, and the path', () => {
    const file = join(folder, 'long.csv');
    fs.writeFileSync(file, `t,v\r\n${'"a\r\nb",1\r\n\r\n'.repeat(50_000)}c,1.5\r\nd,"2,5"\r\n`);
    expectError(
      () => np.loadtxt(file, { usecols: 'v' }),
      'ValueError',
      /long\.csv: line 150003, column 2 \('v'\): '2,5'/,
    );
  });
});

test('missing values are NaN', () => {
  expect(read('#N/A,,NA,n/a,NaN,null,None,-,?,<NA>,1')).toEqual([...Array(10).fill(NaN), 1]);
  expect(read('alice,NA\nbob,3\n', { usecols: 1 })).toEqual([NaN, 3]);
  expect(read('-999 inf -Infinity 1D+2 -0', { missing: '-999' })).toEqual([
    NaN,
    Infinity,
    -Infinity,
    100,
    -0,
  ]);
});

test('a long file reads the same with the short cut for plain lines as through the parser', () => {
  const rng = new Rng(11);
  for (let round = 0; round < 40; round++) {
    const delimiter = rng.pick([',', ';', '\t', ' ']);
    const cell = () =>
      rng.chance(0.01)
        ? rng.pick(['NA', '1e3', '-0', '0.12345678901234567'])
        : String(rng.int(-999, 99_999) / 10);
    const row = () => ['some-name', cell(), cell()];
    const rows = rng.list(12_000, row);
    const odd = [
      [],
      ['\u00a0'],
      ['', '', ''],
      [...row(), ''],
      [...row(), '4'],
      row().slice(1),
      ['x', '1', 'y'],
      ['Total', '1', '2'],
    ];
    for (let i = 0; i < 2; i++) rows[rng.pick([rng.int(5000, 11_999), 11_999])] = rng.pick(odd);
    const options = {
      usecols: [2, 1],
      skipFooter: rng.pick([undefined, 0, 2]),
      maxRows: rng.pick([undefined, 7000]),
    };
    const [plain, quoted] = ['some-name', '"omename"'].map((name) => {
      const text = rows.map((cells) => cells.join(delimiter).replace('some-name', name)).join('\n');
      try {
        return np.loadtxt(Buffer.from(text), options).toTypedArray();
      } catch (error) {
        return error.message.replace(/ in '.*/, '');
      }
    });
    expect(isDeepStrictEqual(plain, quoted) || [round, plain, quoted]).toBe(true);
  }
});

test('and so does a table that is all numbers, whose lines are read in one pass', () => {
  const rng = new Rng(12);
  for (let round = 0; round < 40; round++) {
    const [delimiter, mark] = rng.pick([',.', ';,', '\t.', ' ,', '|.']);
    const short = () => String(rng.int(-999, 99_999) / 100).replace('.', mark);
    const odd = [
      'NA',
      '',
      '-',
      '-0',
      '1e3',
      `5${mark}`,
      `${mark}5`,
      '1-2',
      '1234567890123456',
      `1${mark}2${mark}3`,
    ];
    const rows = rng.list(12_000, (i) => [i % 50 === 0 ? 'seven' : short(), short(), short()]);
    for (let i = 0; i < 2; i++) {
      const oddRow = rng.pick([
        [],
        [short()],
        rng.list(4, short),
        ['1', '2', '3', ''],
        ['1', '2', '3'].with(rng.int(0, 2), rng.pick(odd)),
      ]);
      rows[rng.int(5000, 11_999)] = oddRow;
    }
    const options = { dtype: rng.pick(['float32', 'float64']), missing: rng.pick([undefined, ['7']]) };
    const [plain, quoted] = ['7', '"7"'].map((seven) => {
      const text = rows.map((cells) => cells.join(delimiter).replace('seven', seven)).join('\n');
      try {
        return np.loadtxt(Buffer.from(text), options).toTypedArray();
      } catch (error) {
        return error.message;
      }
    });
    expect(isDeepStrictEqual(plain, quoted) || [round, plain, quoted]).toBe(true);
  }
});

test('short decimals are rounded as Number rounds them', () => {
  const rng = new Rng(7);
  const digits = () => rng.list(rng.int(1, 9), () => rng.int(0, 9)).join('');
  const cells = rng.list(20_000, () => `${rng.pick(['', '-'])}${digits()}.${digits()}`);
  expect(read(cells.join('\n'))).toEqual(cells.map(Number));
});

describe('long decimals are rounded as Number rounds them', () => {
  const rng = new Rng(8);
  const digits = (most) => rng.list(rng.int(1, most), () => rng.int(0, 9)).join('');
  const exponent = () =>
    rng.pick(['', `e${rng.int(-340, 320)}`, `E+${rng.int(0, 30)}`, `e-0${rng.int(0, 9)}`]);
  /** The first digits of the point halfway between two doubles, give or take one in the last place. */
  const nearTie = () => {
    const odd = 2n * BigInt(2 ** 52 + Math.floor(rng.real() * 2 ** 52)) + 1n;
    const power = rng.pick([rng.int(-12, 12), rng.int(-800, 800)]);
    const all = String(power < 0 ? odd * 5n ** BigInt(-power) : odd << BigInt(power));
    const kept = all.slice(0, rng.int(17, 32));
    return `${BigInt(kept) + BigInt(rng.int(-1, 1))}e${Math.min(power, 0) + all.length - kept.length}`;
  };
  test.each(
    Object.entries({
      'any digits': () => `${rng.pick(['', '-'])}${digits(20)}.${digits(20)}${exponent()}`,
      'as NumPy writes them': () => ((rng.real() - 0.5) * 10 ** rng.int(-300, 300)).toExponential(18),
      'at and beside ties': nearTie,
      zeros: () => `${rng.pick(['', '-'])}0.${'0'.repeat(rng.int(1, 50))}${rng.pick(['', '7'])}${exponent()}`,
    }),
  )('%s', (_, spell) => {
    const cells = rng.list(20_000, spell);
    for (const [text, options] of [
      [cells.join('\n'), { decimal: '.' }],
      [cells.map((cell) => `"${cell.replace('.', ',')}"`).join('\n'), { decimal: ',' }],
    ]) {
      const found = read(text, options);
      expect(cells.filter((cell, i) => !Object.is(found[i], Number(cell)))).toEqual([]);
    }
  });

  test.each(['1e', '1e+', '1e+-2', '1e--2', '1e2e2', '1e2.5', '-e5', '1.2.3e4', '1x5'])(
    '%s is none',
    (cell) => {
      expectError(() => read(`1.5e+10\n2.5e+10\n${cell}\n`), 'ValueError', /line 3/);
    },
  );
});

test('integers are exact, or errors', () => {
  const int64 = { dtype: 'int64' };
  expect(read('9007199254740993 -9223372036854775808 1.000e+03 120e-1 007 1e18', int64)).toEqual([
    2n ** 53n + 1n,
    -(2n ** 63n),
    1000n,
    12n,
    7n,
    10n ** 18n,
  ]);
  expect(read('18446744073709551615', { dtype: 'uint64' })).toBe(2n ** 64n - 1n);
  expect(read('TRUE,false,1,0', { dtype: 'bool' })).toEqual([true, false, true, false]);
  expectError(
    () => read('9223372036854775808', int64),
    'OverflowError',
    /line 1, column 1: .* does not fit int64/,
  );
  expectError(() => read('256', { dtype: 'uint8' }), 'OverflowError', /does not fit uint8/);
  expectError(() => read('1e999999999', int64), 'OverflowError', /does not fit/);
  for (const text of ['1.5', '1e-999999999', '9007199254740993.1'])
    expectError(() => read(text, int64), 'ValueError', /not a whole number/);
  expectError(() => read('1.23457E+17', int64), 'ValueError', /lost its last digits/);
});

test("shapes are NumPy's", () => {
  const shape = (text, options) => np.loadtxt(Buffer.from(text), options).shape;
  expect([shape('1'), shape('1 2'), shape('1\n2'), shape(''), shape('a,b\n')]).toEqual([
    [],
    [2],
    [2],
    [0],
    [0, 2],
  ]);
  expect([shape('1', { ndmin: 1 }), shape('1 2', { ndmin: 2 }), shape('1\n2', { ndmin: 2 })]).toEqual([
    [1],
    [1, 2],
    [2, 1],
  ]);
  expect(read('1 2\n3 4\n5 6', { unpack: true, maxRows: 2 })).toEqual([
    [1, 3],
    [2, 4],
  ]);
  expect(read('1 2\n\nnext table\n1 2 3\n4 5 6\n7 8 9', { maxRows: 1 })).toEqual([1, 2]);
});

test('any text is a table or an error of ours', () => {
  const piece = fc.constantFrom(...'1 23 4.5 6,789 , ; \t " \n \n \r # a - e NA ö \0'.split(' '), ' ');
  const options = fc.record(
    {
      dtype: fc.constantFrom('int64', 'bool'),
      usecols: fc.constantFrom(0, -1, 'a'),
      header: fc.boolean(),
      maxRows: fc.nat(2),
      skiprows: fc.nat(2),
      skipFooter: fc.nat(2),
      byName: fc.boolean(),
    },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 24 }), options, (pieces, given) => {
      try {
        np.loadtxt(Buffer.from(pieces.join('')), given);
      } catch (error) {
        expect(error).toMatchObject({ code: expect.stringMatching(/^ERR_NDFOLD_(VALUE|INDEX|OVERFLOW)/) });
      }
    }),
    { seed: 8, numRuns: 5000 },
  );
});

describe('savetxt', () => {
  test('every dtype reads back exactly, in every dialect', () => {
    const rng = new Rng(9);
    const dialects = [
      {},
      { delimiter: ',' },
      { delimiter: '\t', newline: '\r\n' },
      { delimiter: ';', decimal: ',' },
    ];
    for (const dtype of DTYPES) {
      for (const dialect of dialects) {
        const a = randomArray(rng, dtype, [rng.int(1, 40), rng.int(1, 4)], 'special');
        assertArrayEqual(
          np.loadtxt(np.savetxt(null, a, dialect), { dtype, ndmin: 2, decimal: dialect.decimal }),
          a,
          { strict: true },
        );
      }
    }
  });

  test.each([Float64Array, Float32Array])('any bits of a %p read back', (Type) => {
    const rng = new Rng(10);
    const a = new Type(Uint32Array.from({ length: 40_000 }, () => rng.word()).buffer).map((x) =>
      Number.isNaN(x) ? -0 : x,
    );
    const { data } = np.loadtxt(np.savetxt(null, a), { dtype: np.asarray(a).dtype });
    expect(Buffer.from(data.buffer).equals(Buffer.from(a.buffer))).toBe(true);
  });

  test('digits are the fewest, and the delimiter follows the name', () => {
    expect(written([Float32Array.of(0.1, -0, 1e30, NaN, -Infinity)])).toBe('0.1 -0 1e+30 nan -inf\n');
    for (const [name, text] of Object.entries({ 'a.CSV': '1,2\n', 'a.tsv': '1\t2\n', 'a.txt': '1 2\n' })) {
      np.savetxt(join(folder, name), [[1, 2]]);
      expect(fs.readFileSync(join(folder, name), 'utf8')).toBe(text);
    }
  });

  test("formats round as C's do", () => {
    expect(
      written([[0.125, 2.5, -1.9, 12345.678, 1e-5, -3.5, 1e21]], {
        fmt: ['%.2f', '%.0f', '%d', '%.2e', '%g', '%07.2f', '%.1f'],
      }),
    ).toBe('0.12 2 -1 1.23e+04 1e-05 -003.50 1000000000000000000000.0\n');
  });

  test('a header stays text in a spreadsheet, and its names read back', () => {
    const header = ['=cmd()', '+1', '-x', '@a', '2019', 'a,"b"', '#', 'NA', 'größe'];
    const text = written([header.map((_, i) => i)], { header, delimiter: ',' });
    expect(text.split('\n')[0]).toBe(`\ufeff'=cmd(),'+1,'-x,'@a,'2019,"a,""b""","#",'NA,größe`);
    expect([...np.loadtxt(Buffer.from(text), { byName: true }).keys()]).toEqual(header);
    expect(written([1], { header: '=a,=b;"@c', footer: '-x\nend', comments: '' })).toBe(
      `'=a,'=b;"'@c\n1\n'-x\nend\n`,
    );
    expect(read(written([[1, 2]], { header: 'x y' }), { usecols: 'y' })).toBe(2);
  });

  test('what is refused leaves the old file whole', () => {
    const file = join(folder, 'kept.csv');
    np.savetxt(file, [1]);
    expectError(() => np.savetxt(file, np.zeros([1, 1, 1])), 'ValueError', /one or two axes/);
    expectError(() => np.savetxt(file, [[1, 2]], { header: ['a'] }), 'ValueError', /each of the 2 columns/);
    expectError(() => np.savetxt(file, [1.5], { decimal: ',' }), 'ValueError', /another delimiter/);
    expectError(() => np.savetxt(file, [1], { fmt: '%s' }), 'ValueError', /fmt: expected/);
    expectError(() => np.savetxt(file, [1, NaN], { fmt: '%d' }), 'ValueError', /finite values/);
    expect(fs.readFileSync(file, 'utf8')).toBe('1\n');
  });
});
