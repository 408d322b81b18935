// A random table is written in a random dialect. It must come back, or be refused as having two readings.
// NDFOLD_TEST_ROUNDS runs it for longer.

const { isDeepStrictEqual, inspect } = require('node:util');
const { gzipSync } = require('node:zlib');
const iconv = require('iconv-lite');
const np = require('ndfold');
const { readColumns } = require('ndfold/stream');
const { Rng } = require('../support/rng.js');
const { inPieces, outcomeOf, rowsOfBatches } = require('../support/tables.js');

const ROUNDS = Number(process.env.NDFOLD_TEST_ROUNDS ?? 2500);
const NAMES = [
  'id',
  'name',
  'unit price',
  'größe',
  'a,b',
  'x;y',
  'when',
  'Lot #2',
  'say "x"',
  '7d_avg',
  'q|r',
  'note',
  'n',
];
const PLAIN = ['ann', 'Bob Lee', 'Köln', 'x', 'red', 'n-a', "O'Neil"];
const AWKWARD = [
  'a,b',
  'c;d',
  'e|f',
  'g\th',
  'two\nlines',
  'cr\r\nlf',
  '12" pipe',
  '"q"',
  '#tag',
  '# note',
  'a # b',
  ' pad ',
  'back\\slash',
  'Paris, 75',
  '=1',
];
const pad = (number) => String(number).padStart(2, '0');

/** Each gives a value, and spells it. */
const KINDS = {
  int64: (rng) => [() => BigInt(rng.int(-99, rng.pick([9, 999, 1e6]))), String],
  float64: (rng, mark) => [
    () => rng.int(-9999, 99_999) / rng.pick([10, 100, 1000, 64]) + 0,
    (value) => (Number.isInteger(value) ? `${value}.0` : String(value)).replace('.', mark),
  ],
  bool: (rng) => [() => rng.chance(0.5), String],
  'datetime64[D]': (rng) => [
    () => `${rng.int(1990, 2030)}-${pad(rng.int(1, 12))}-${pad(rng.int(1, 28))}`,
    String,
  ],
  text(rng) {
    const words = rng.chance(0.5) ? PLAIN : [...PLAIN, ...AWKWARD];
    return [() => rng.pick(words), String];
  },
};

function randomColumn(rng, rows, mark) {
  const type = rng.pick([...Object.keys(KINDS), 'float64', 'text']);
  const [draw, spell] = KINDS[type](rng, mark);
  const gaps = type !== 'int64' && type !== 'bool' && rng.chance(0.3) ? 0.25 : 0;
  const filled = rng.int(0, rows - 1);
  const values = rng.list(rows, (row) =>
    row !== filled && rng.chance(gaps) ? (type === 'float64' ? NaN : null) : draw(),
  );
  return {
    type,
    values,
    cells: values.map((value) => (value === null || Number.isNaN(value) ? null : spell(value))),
  };
}

function randomDialect(rng) {
  const [delimiter, decimal] = rng.pick([',.', ',.', ',.', ',,', ';,', ';.', '\t.', '\t,', '|.']);
  return {
    delimiter,
    decimal,
    escape: rng.chance(0.15) ? '\\' : null,
    comments: rng.chance(0.3) ? '#' : null,
    encoding: rng.pick(['utf-8', 'utf-8', 'utf-8', 'windows-1252', 'utf-16le', 'utf-16be']),
  };
}

function lineWriter(rng, { delimiter, escape, comments }) {
  const quotesAll = rng.chance(0.15);
  const needsQuotes = (cell) =>
    /^["\s]|\s$|[\r\n]/.test(cell) || cell.includes(delimiter) || (comments && cell.includes('#'));
  const quotesInches = rng.chance(0.7);
  const written = (cell) => {
    if (cell === null) return '';
    const text = escape ? cell.replace(/[\\"]/g, '\\$&') : cell;
    const isQuoted = quotesAll || needsQuotes(cell) || (quotesInches && cell.includes('"'));
    return isQuoted ? `"${escape ? text : text.replaceAll('"', '""')}"` : text;
  };
  return (cells) => cells.map(written).join(delimiter);
}

function randomCase(rng) {
  const dialect = randomDialect(rng);
  const rows = rng.chance(0.01) ? 3000 : rng.pick([1, 2, 3, 5, 12, 40]);
  const columns = rng.list(rng.int(1, 5), () => randomColumn(rng, rows, dialect.decimal));
  const start = rng.int(0, NAMES.length - 1);
  const startsWithNumber =
    columns.length > 1 && columns.some(({ type, cells }) => /int|float/.test(type) && cells[0] !== null);
  const header = !startsWithNumber || rng.chance(0.85);
  const names = columns.map((_, i) => (header ? NAMES[(start + 3 * i) % NAMES.length] : `column${i + 1}`));
  const line = lineWriter(rng, dialect);
  const padded = (...cells) => line(columns.map((_, i) => cells[i] ?? null));
  const titles =
    rng.chance(0.7) || columns.length === 1 || !header
      ? []
      : rng.pick([
          ['Monthly report'],
          ['Sales 2024', ''],
          ['Sales, by city', ''],
          [padded('Sales'), padded()],
        ]);
  const comment = () =>
    dialect.comments && rng.chance(0.15) ? [rng.pick(['# checked', '# made by "us'])] : [];
  const body = rng.list(rows, (row) => [
    ...comment(),
    line(columns.map(({ cells }) => cells[row])) || '""'.slice(0, columns[0].type === 'text' ? 0 : 2),
  ]);
  const newline = rng.pick(['\n', '\n', '\r\n', '\r']);
  const lines = [...titles, ...(header ? [...comment(), line(names)] : []), ...body.flat()];
  const text = lines.join(newline) + (lines.at(-1) === '' || rng.chance(0.8) ? newline : '');
  const bytes = iconv.encode(text, dialect.encoding, {
    addBOM: dialect.encoding.startsWith('utf') && rng.chance(0.3),
  });
  const types = Object.fromEntries(names.map((name, i) => [name, columns[i].type]));
  return {
    text,
    bytes: rng.chance(0.05) ? gzipSync(bytes) : bytes,
    options: {
      guess: false,
      ...dialect,
      header,
      skiprows: titles.length,
      columns: rng.chance(0.5) ? types : undefined,
    },
    table: Object.fromEntries(names.map((name, i) => [name, columns[i].values])),
  };
}

test('with its dialect given, a table always comes back, however its bytes arrive', async () => {
  const rng = new Rng(27);
  for (let round = 0; round < ROUNDS; round++) {
    const { text, bytes, options, table } = randomCase(rng);
    const pieces = inPieces(bytes, () => rng.int(1, Math.max(9, bytes.length / 20)));
    const read =
      round % 4 === 0
        ? () => rowsOfBatches(readColumns(pieces, options))
        : () => np.loadColumns(bytes, options);
    const found = await outcomeOf(read);
    if (!isDeepStrictEqual(found, table)) expect([text, options, found]).toEqual([text, options, table]);
  }
});

/** Some files are the very bytes of another table in a commoner dialect, so that nothing could tell them apart. */
function isAnotherTable({ text, options: { escape, comments }, table }) {
  const columns = Object.values(table);
  const [name] = Object.keys(table);
  const isLoneColumn = columns.length === 1;
  return (
    (escape && /\\\\/.test(text) && !/\\"/.test(text)) ||
    (isLoneColumn &&
      (columns[0].at(-1) === null ||
        /[,;|]/.test(name) ||
        (columns[0].every((value, row) => row % 2 === 1 || value === null) && columns[0].length > 1))) ||
    (!comments && columns[0].includes('# note'))
  );
}

test('with nothing given, it comes back or is refused with an option that decides, and sniff agrees', async () => {
  const rng = new Rng(28);
  const quiet = jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  const [misread, refused] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const drawn = randomCase(rng);
    const { text, bytes, table } = drawn;
    const found = await outcomeOf(() => np.loadColumns(bytes));
    const isRefused = typeof found === 'string' && /\bgive\b/.test(found);
    if (isRefused) refused.push(`${JSON.stringify(text)} ${found}`);
    else if (!isDeepStrictEqual(found, table) && !isAnotherTable(drawn))
      misread.push(`${JSON.stringify(text)} ${inspect(found, { breakLength: Infinity, compact: true })}`);
    else if (!isDeepStrictEqual(await outcomeOf(() => np.loadColumns(bytes, np.sniff(bytes))), found))
      misread.push(`sniff: ${JSON.stringify(text)}`);
  }
  quiet.mockRestore();
  const shortest = (list) => list.sort((a, b) => a.length - b.length).slice(0, 30);
  expect(shortest(misread)).toEqual([]);
  expect(refused.length).toBeLessThan(0.1 * ROUNDS);
});
