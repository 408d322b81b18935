// Every source gives what `loadColumns` of it would, in both forms.

const {
  appendFileSync,
  createReadStream,
  mkdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} = require('node:fs');
const { dirname, join } = require('node:path');
const { gzipSync } = require('node:zlib');
const np = require('ndfold');
const later = require('ndfold/promises');
const { aggregate } = require('ndfold/table');
const { runNode, scratchFolder } = require('../support/helpers.js');
const { EVERY_STATE, ORDERED, plainOf, rowsOf, tableOf, valuesOf } = require('./support.js');

const folder = scratchFolder();

function file(name, contents) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  if (typeof contents === 'string' || Buffer.isBuffer(contents)) writeFileSync(path, contents);
  else np.saveColumns(path, contents);
  return path;
}

const outcomeOf = (run) =>
  Promise.resolve()
    .then(run)
    .then(plainOf, ({ name, message }) => [name, message.replace(/^\w+: /, '')]);

/** Gives the outcome, which may be an error. `used` are the columns that the folds read. */
async function expectAsLoaded(source, job, reading = {}, used = undefined) {
  const wanted = await outcomeOf(() => aggregate(np.loadColumns(source, { columns: used, ...reading }), job));
  for (const form of [aggregate, later.aggregate])
    expect(await outcomeOf(() => form(source, { ...reading, ...job }))).toEqual(wanted);
  return wanted;
}

describe('the same rows', () => {
  const ROWS = 60_000;
  const table = tableOf(ROWS, 300);
  const job = { by: 'shop', folds: { ...EVERY_STATE, ...ORDERED } };
  const reading = {
    columns: {
      ...Object.fromEntries(Object.entries(table).map(([name, { dtype = 'text' }]) => [name, dtype])),
    },
  };
  const wanted = plainOf(aggregate(table, job));
  const csv = file('all.csv', table);

  test.each(['all.csv', 'all.ndjson', 'all.json', 'all.parquet'])(
    'give the same bits from %s',
    async (name) => {
      const path = file(name, table);
      const zipped = gzipSync(readFileSync(path), { level: 1 });
      for (const source of [path, readFileSync(path), zipped])
        expect(plainOf(aggregate(source, { ...reading, ...job }))).toEqual(wanted);
      for (const source of [path, zipped, createReadStream(path)])
        expect(plainOf(await later.aggregate(source, { ...reading, ...job }))).toEqual(wanted);
    },
  );

  test('and when cut into files of several formats, with or without derive', async () => {
    const edges = [0, 0, 1, 700, 1400, 2100, 9000, 58_000, ROWS];
    const endings = ['csv', 'csv', 'csv', 'csv', 'csv', 'parquet', 'csv', 'ndjson'];
    endings.forEach((ending, i) => file(`cut/${i}.${ending}`, rowsOf(table, edges[i], edges[i + 1])));
    for (const form of [aggregate, later.aggregate])
      for (const source of [join(folder, 'cut'), csv])
        for (const derive of [undefined, (t) => ({ ...t, x: t.x.multiply(2).divide(2) })])
          expect(plainOf(await form(source, { ...reading, ...job, derive }))).toEqual(wanted);
  });

  test('and with what sniff found, or from records in a stream or of lists', async () => {
    expect(plainOf(aggregate(csv, { ...np.sniff(csv), ...job }))).toEqual(wanted);
    const parts = (async function* () {
      for (let start = 0; start < ROWS; start += 7000) yield rowsOf(table, start, start + 7000);
    })();
    const lists = { ...table, shop: table.shop.tolist(), x: table.x.tolist() };
    for (const source of [parts, table, lists])
      expect(plainOf(await later.aggregate(source, job))).toEqual(wanted);
    expect(plainOf(aggregate(lists, { ...job, derive: (t) => t }))).toEqual(wanted);
  });
});

describe('in a long file, the last rows count as much for the types as the first', () => {
  const ROWS = 280_000;
  const lines = (line) => Array.from({ length: ROWS }, (_, i) => `${line(i)}\n`).join('');
  const start = `k,n,empty,code,day\n${lines((i) => `${i % 7},${i % 100},,+4${i % 3},0${1 + (i % 9)}/03/2024`)}`;
  const [last, count] = [
    (name) => ({ folds: { last: ['last', name], kinds: ['countDistinct', name] } }),
    { by: 'k', folds: { rows: ['count'], n: ['nansum', 'n'] } },
  ];

  test.each([
    ['1,0.5,,+41,13/03/2024', count, ['k', 'n'], 'float64'],
    ['1,,,+41,13/03/2024', count, ['k', 'n'], 'float64'],
    ['007,1,,+41,13/03/2024', count, ['k', 'n'], 'text'],
    ['1,1,x,+41,13/03/2024', last('empty'), ['empty'], 'text'],
    ['1,1,,12,13/03/2024', last('code'), ['code'], 'int64'],
    ['1,1,,+41,03/13/2024', last('day'), ['day'], 'datetime64[D]'],
    ['1,1,,+41,03/12/2024', last('day'), ['day'], /dayFirst/],
    ['1,1', count, ['k', 'n'], /late.csv: line 280002/],
    ['Total,13860000,,,', count, ['k', 'n'], /skipFooter/],
  ])('%s', async (line, job, used, sign) => {
    const outcome = await expectAsLoaded(file('late.csv', `${start}${line}\n`), job, {}, used);
    if (typeof sign === 'string') expect(outcome.map(([, dtype]) => dtype)).toContain(sign);
    else expect(outcome[1]).toMatch(sign);
  });

  test('a bad cell is named by its file, line and column, unless its column is not in use', async () => {
    const path = file('bad.csv', `${start}1,many,,,\n`);
    const reading = { columns: { k: 'int64', n: 'float64' } };
    expect((await expectAsLoaded([path], count, reading))[1]).toMatch(
      /bad.csv: line 280002, column 2.*'many'/,
    );
    for (const form of [aggregate, later.aggregate]) {
      const job = {
        ...reading,
        derive: (t) => ({ ...t, odd: t.k.mod(2) }),
        by: 'odd',
        folds: { rows: ['count'] },
      };
      const long = file('long.csv', start + start.slice(19).repeat(3) + '1,many,,,\n');
      expect(valuesOf(await form(long, job)).rows).toEqual([640_000n, 480_001n]);
    }
  });

  test('derive may come to use another column', async () => {
    const path = file('turn.csv', `${start}${start.slice(19).repeat(3)}9,5,,,\n`);
    const derive = (t) => ({ x: t.k.max() > 6 ? t.n.multiply(t.k.equal(9)) : t.k.multiply(0) });
    for (const form of [aggregate, later.aggregate])
      expect(valuesOf(await form(path, { columns: ['k', 'n'], derive, folds: { x: ['sum', 'x'] } }))).toEqual(
        { x: [5n] },
      );
  });

  test('a field of JSON may first come at the end', async () => {
    const path = file('late.ndjson', `${lines((i) => `{"k":${i % 2},"padding":"${i}"}`)}{"k":1,"rare":4}\n`);
    const job = { by: 'k', folds: { rare: ['nansum', 'rare'] } };
    for (const derive of [undefined, (t) => ({ k: t.k, rare: t.rare.multiply(1) })])
      expect((await expectAsLoaded(path, { ...job, derive }))[1]).toEqual(['rare', 'float64', [0, 4]]);
  });

  test('a stream cannot be read again, so there a late cell that does not fit is an error', async () => {
    const path = file('stream.csv', `${start}1,0.5,,,\n`);
    await expect(later.aggregate(createReadStream(path), count)).rejects.toThrow(
      /^aggregate: line 280002, column 2/,
    );
    const { n } = await later.aggregate(createReadStream(path), {
      ...count,
      columns: { k: 'int8', n: 'float64' },
    });
    expect(n.sum()).toBe(13_860_000.5);
  });

  test('a pipe is read as it comes', () => {
    const program = `console.log(require('ndfold/table').aggregate('/dev/stdin', { folds: { n: ['sum', 'n'] } }).n.get(0))`;
    const shell = `require('child_process').execSync('cat "$DATA" | "$NODE" -e "$PROGRAM"', { stdio: 'inherit' })`;
    const env = { DATA: file('piped.csv', start), NODE: process.execPath, PROGRAM: program };
    expect(runNode(['-e', shell], { env }).stdout).toBe('13860000n');
  });

  test('progress only rises, and ends with all the bytes', async () => {
    const path = file('progress.csv', start + start.slice(19));
    appendFileSync(path, '1,0.5,,,\n');
    const { size } = statSync(path);
    for (const form of [aggregate, later.aggregate]) {
      const seen = [];
      await form(path, { ...count, onProgress: (progress) => seen.push(progress) });
      const bytes = seen.map((each) => each.bytes);
      expect([bytes, seen.length > 2]).toEqual([bytes.toSorted((a, b) => a - b), true]);
      expect(seen.at(-1)).toEqual({
        rows: 2 * ROWS + 1,
        bytes: size,
        totalBytes: size,
        totalRows: undefined,
      });
    }
  });
});

describe('several files', () => {
  const job = { by: 'k', folds: { rows: ['count'], last: ['last', 'n'] } };
  const texts = (...all) => all.map((text) => Buffer.from(text));

  test.each([
    [['k,n\na,1\n', 'n,k\n2.5,b\n']],
    [['k,n\na,1.5\n', 'n,k\n2,b\n']],
    [['k,n\n01,1\n', 'n,k\n2,7\n']],
    [['k,n\n7,1\n', 'n,k\n2,x\n']],
    [['k\na\n', 'k,n\nb,2\n', '{"k":"c"}\n']],
    [['k,n\n', 'k,n\n']],
    [['k,n\na,1/2/2024\n', 'n,k\n13/2/2024,b\n']],
    [['k,n\na,9007199254740993\n', 'n,k\n0.5,b\n']],
    [['k,m\na,1\n', 'k,m\nb,1\n']],
  ])('%j', (all) => expectAsLoaded(texts(...all), job, {}, ['k', 'n']));

  test('take columns from their paths, and stop at maxRows', async () => {
    for (const year of [2023, 2024])
      for (const name of 'ab') file(`lake/year=${year}/${name}.csv`, `n\n1\n${year}\n`);
    const lake = join(folder, 'lake');
    const byPath = { by: ['year', 'from'], folds: { n: ['sum', 'n'] } };
    expect((await expectAsLoaded(lake, byPath, { fileColumn: 'from' }))[2]).toEqual([
      'n',
      'int64',
      [2024n, 2024n, 2025n, 2025n],
    ]);
    expect(await expectAsLoaded(lake, { folds: { rows: ['count'] } }, { maxRows: 5 })).toEqual([
      ['rows', 'int64', [5n]],
    ]);
  });
});

test.each(['csv', 'ndjson', 'parquet'])('rows of %s are counted with no column in use', (ending) => {
  const path = file(`count.${ending}`, { a: [1, 2, 3], b: ['x', null, 'z'] });
  expect(valuesOf(aggregate(path, { folds: { rows: ['count'] } }))).toEqual({ rows: [3n] });
});

test('a source or a name that is not there is an error', async () => {
  const folds = { n: ['sum', 'prise'] };
  const csv = Buffer.from('price,units\n1,2\n');
  for (const form of [async (...args) => aggregate(...args), later.aggregate]) {
    await expect(form(csv, { folds })).rejects.toThrow(/'prise'; did you mean 'price'/);
    await expect(form(csv, { folds, columns: ['price'] })).rejects.toThrow(
      /folds.n: no column is named 'prise'/,
    );
    await expect(form(join(folder, 'absent.csv'), { folds })).rejects.toMatchObject({ code: 'ENOENT' });
    for (const source of [5, null, undefined, [[]]])
      await expect(form(source, { folds })).rejects.toThrow(/expected a path/);
  }
  expect(() => aggregate(createReadStream(__filename).destroy(), { folds })).toThrow(/ndfold\/promises/);
});

test.each([5, 400_000])(
  'a stray word after %i rows of numbers is named by its file, line and column',
  async (rows) => {
    const path = join(folder, 'stray.csv');
    writeFileSync(path, `shop,price\n${'Oslo,1.5\n'.repeat(rows)}Lima,ask\nOslo,2\n`);
    const place = new RegExp(`'price' is text: .*stray.csv: line ${rows + 2}, column 2.*'ask'`);
    for (const derive of [undefined, (t) => t]) {
      const options = { derive, by: 'shop', folds: { total: ['sum', 'price'] } };
      expect(() => aggregate(path, options)).toThrow(place);
      await expect(later.aggregate([path], options)).rejects.toThrow(place);
    }
  },
);
