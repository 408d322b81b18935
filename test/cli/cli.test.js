const { mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const { runNode, root, scratchFolder } = require('../support/helpers.js');

const folder = scratchFolder();
const run = (...args) => runNode([join(root, 'dist/cli.js'), ...args], { cwd: folder });

function onText(text, ...args) {
  writeFileSync(join(folder, 't.csv'), text);
  return run('t.csv', ...args);
}

test('the figures of each kind of column, and of each group', () => {
  const { status, stdout } = onText(
    'shop,2024,day,id\nb,1,2024-01-01,9007199254740993\na,,2024-01-03,1\nb,4,,2\n,inf,2024-01-05,3\n',
    '--json',
    '--by',
    'shop',
    '--header',
    'true',
  );
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    {
      rows: 4,
      columns: [
        {
          name: 'shop',
          type: 'text',
          missing: 1,
          distinct: 2,
          commonest: [
            { value: 'b', count: 2 },
            { value: 'a', count: 1 },
          ],
        },
        {
          name: '2024',
          type: 'float64',
          missing: 1,
          min: 1,
          median: 4,
          max: 'Infinity',
          histogram: { counts: [1, ...Array(10).fill(0), 1] },
        },
        { name: 'day', type: 'datetime64[D]', missing: 1, median: '2024-01-03' },
        { name: 'id', max: '9007199254740993' },
      ],
      groups: [
        { key: { shop: 'b' }, rows: 2, columns: { 2024: { mean: 2.5 } } },
        { key: { shop: 'a' }, columns: { 2024: { missing: 1, mean: null } } },
        { key: { shop: null } },
      ],
    },
  ]);
});

test.each([
  ['a,b\n', [], /0 rows, 2 columns/],
  ['a,b\n', ['--by', 'a'], /0 groups/],
  ['', [], /0 rows/],
  ['a,b\n1,\n1,\n', [], /1 █ 1[^]*b: float64, 2 missing/],
  ['a\n-1.7e308\n1.7e308\n', [], /█ {10}█/],
  ['d\n1/2/2024\n', ['--dayFirst', 'true'], /2024-02-01/],
  [
    'a,b\nm,s\n1,2\n3\n',
    ['--skipAfterHeader', '1', '--short-rows', 'pad'],
    /2 rows[^]*b: float64, 1 missing/,
  ],
  ['a\n"x, y\n', ['--delimiter', 'null', '--quote', 'null', '--guess', 'false'], /"x, y/],
  ['a,b\n1,2\nTotal,2\n', ['--skip-footer', '1', '--columns', 'b:float32'], /1 row, 1 column\n\nb: float32/],
])('%j with %j', (text, args, output) =>
  expect(onText(text, ...args)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(output),
    stderr: '',
  }),
);

test('arrays', () => {
  np.savez(join(folder, 'table.npz'), {
    k: [true, false, true],
    x: np.array([1, 2, 5], { dtype: 'float16' }),
  });
  np.savez(join(folder, 'mixed.npz'), { a: np.ones([2, 3]), b: 7, c: np.zeros([2, 100]) });
  expect(JSON.parse(run('table.npz', '--by', 'k', '--json').stdout).groups[0]).toMatchObject({
    key: { k: true },
    columns: { x: { mean: 3 } },
  });
  expect(run('mixed.npz').stdout).toMatch(
    /a, shape \[2, 3\]: 2 rows, 3 columns[^]*b, shape \[\][^]*all elements/,
  );
});

test('no control code reaches the terminal', () => {
  const nasty = '\x1b[2J\x9b\x07\u202e';
  const text = `"k${nasty}",n\n"x${nasty}\r",1\n`;
  for (const args of [['--by', `k${nasty}`], ['--json'], ['--by', 'none'], ['--columns', `k${nasty}:int8`]]) {
    const { stdout, stderr } = onText(text, ...args);
    expect(stdout + stderr).toMatch(/\\(u001b|x1B)/i);
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

test('exit codes', () => {
  expect(run('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--by COLUMN') });
  expect([run().status, run('--wrong', 'x').status, run('x', '--top', 'many').status]).toEqual([2, 2, 2]);
  expect(onText('a\n1\n', 'absent.csv')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('1 row'),
    stderr: expect.stringMatching(/^ndfold: .*absent\.csv.*\n$/),
  });
});

test('a folder is one table, and so are files with --together', () => {
  mkdirSync(join(folder, 'logs/day=7'), { recursive: true });
  writeFileSync(join(folder, 'logs/day=7/a.ndjson'), '{"user":{"ms":1}}\n');
  np.saveColumns(join(folder, 'b.parquet'), { 'user.ms': [3, 5] });
  const reports = (...args) =>
    run('--json', ...args)
      .stdout.split('\n')
      .map((line) => JSON.parse(line));
  expect(reports('logs', 'b.parquet').map(({ rows }) => rows)).toEqual([1, 2]);
  expect(reports('logs', 'b.parquet', '--together', '--file-column', 'from')).toMatchObject([
    {
      rows: 3,
      columns: [
        { name: 'user.ms', mean: 3 },
        { name: 'day', missing: 2 },
        { name: 'from', distinct: 2 },
      ],
    },
  ]);
  expect(run('logs', '--format', 'json')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/a.ndjson: line 1: expected a list/),
  });
});

describe('--fold', () => {
  const SALES =
    'shop,day,price,paid\nb,2024-01-01,1.5,true\na,2024-01-02,,true\na,2024-02-01,4,false\nb,2024-02-01,2,true\n,2024-02-03,8,true\n';
  const csvOf = (...args) => onText(SALES, '--csv', ...args).stdout.split('\n');

  test('gives a row for each group, and skips gaps', () => {
    expect(
      csvOf('--by', 'shop', '--fold', 'count', '--fold', 'sum,p50:price', '--fold', 'from=min:day'),
    ).toEqual([
      'shop,count,sum_price,p50_price,from',
      'a,2,4.0,4.0,2024-01-02',
      'b,2,3.5,1.75,2024-01-01',
      ',1,8.0,8.0,2024-02-03',
    ]);
    expect(
      JSON.parse(
        onText(
          SALES,
          't.csv',
          '--by',
          'paid',
          '--by',
          'shop',
          '--fold',
          'quantile:price:1',
          '--fold',
          'count',
          '--top',
          '2',
          '--json',
        ).stdout,
      ),
    ).toEqual([
      { paid: false, shop: 'a', quantile_price_1: 4, count: 2 },
      { paid: true, shop: 'a', quantile_price_1: null, count: 2 },
    ]);
    expect(onText(SALES, '--by', 'paid', '--fold', 'max:price').stdout).toMatch(
      /paid {2}max_price\nfalse +4\n true +8$/,
    );
  });

  test.each([
    [['paid'], 4],
    [['paid=false'], 1],
    [['price > 1.5'], 3],
    [['price!=2'], 3],
    [['shop=a'], 2],
    [['shop != "a"'], 2],
    [['shop=none'], 0],
    [['day>=2024-02-01', 'paid'], 2],
  ])('--where %j keeps %d rows, also in a report', (tests, count) => {
    const args = tests.flatMap((text) => ['--where', text]);
    expect([
      csvOf('--fold', 'count', ...args),
      JSON.parse(onText(SALES, '--json', ...args).stdout).rows,
    ]).toEqual([['count', String(count)], count]);
  });

  test.each([
    [['--fold', 'summ:price'], 2, /--fold: no fold is named 'summ'; did you mean 'sum'/],
    [['--fold', 'sum'], 2, /--fold sum is written sum:COLUMN/],
    [['--fold', 'slope:price'], 2, /slope:X:Y/],
    [['--fold', 'sum:prise'], 1, /'prise'; did you mean 'price'/],
    [['--fold', 'sum:shop'], 1, /--fold sum_shop: .* is text/],
    [['--csv', '--where', 'prise>1'], 1, /--where: no column is named 'prise'/],
    [['--csv', '--where', 'price>much'], 1, /--where: column 'price' is float64/],
    [['--csv', '--where', 'shop>a'], 1, /takes only = and !=/],
    [['--csv', '--json'], 2, /either/],
  ])('%j is refused', (args, status, message) =>
    expect(onText(SALES, ...args)).toMatchObject({
      status,
      stdout: '',
      stderr: expect.stringMatching(message),
    }),
  );
});

test.each([
  ['is asked to', 2 ** 40, ['--approximate']],
  ['has too little memory', 2 ** 26, []],
])('a report that %s has approximate quantiles, and says so', (_, limit, flags) => {
  writeFileSync(
    join(folder, 'part.csv'),
    `n,at,note\n${Array.from({ length: 20_001 }, (_, i) => `${i},${new Date(1.7e12 + 1000 * i).toISOString()},x\n`).join('')}`,
  );
  writeFileSync(join(folder, 'limit.js'), `process.constrainedMemory = () => ${limit};`);
  const args = [...Array(40).fill('part.csv'), '--together', '--json'];
  const exact = JSON.parse(run(...args).stdout);
  expect([exact.relativeError, exact.columns[0].median]).toEqual([undefined, 10_000]);
  const {
    relativeError,
    rows,
    columns: [n, at, note],
  } = JSON.parse(
    runNode(['-r', './limit.js', join(root, 'dist/cli.js'), ...args, ...flags], { cwd: folder }).stdout,
  );
  expect([relativeError, rows, n.min, n.max, n.mean, note.distinct]).toEqual([
    0.001, 800_040, 0, 20_000, 10_000, 1,
  ]);
  expect(Math.abs(n.median - 10_000)).toBeLessThanOrEqual(10);
  expect(Math.abs(Date.parse(at.median) - (1.7e12 + 1e7))).toBeLessThanOrEqual(10_000);
  expect(n.histogram.counts.reduce((a, b) => a + b)).toBe(800_040);
});

describe('rows', () => {
  const TABLE = 'land,2024,day\nb,1.5,2024-01-01\n"\x1b[2J",,2024-01-02\na,1234567.25,\n';

  test('--head shows the first, in the order of the columns', () => {
    expect(onText(TABLE, '--header', 'true', '--head', '2').stdout.split('\n')).toEqual([
      'land            2024  day',
      'b                1.5  2024-01-01',
      '\\u001b[2J  (missing)  2024-01-02',
    ]);
    expect(
      JSON.parse(run('--head', 't.csv', '--header', 'true', '--where', 'land=a', '--json').stdout),
    ).toEqual([{ land: 'a', 2024: 1234567.25, day: null }]);
    expect(onText('a,b\n', '--head')).toMatchObject({ status: 0, stdout: 'a  b' });
  });

  test('a file goes through every format, and comes back', () => {
    writeFileSync(join(folder, 'in.csv'), TABLE);
    const names = ['in.csv', 'out.ndjson.gz', 'out.json', 'out.parquet', 'out.tsv'];
    for (const [i, name] of names.slice(1).entries())
      expect(run(names[i], '--out', name, ...(i === 0 ? ['--header', 'true'] : []))).toMatchObject({
        status: 0,
        stdout: '',
        stderr: '',
      });
    expect(run('out.tsv', '--header', 'true', '--to', 'csv').stdout).toMatch(
      /^land,'?2024,day\nb,1.5,2024-01-01\n.\[2J,nan,2024-01-02\na,1234567.25,NaT$/,
    );
  });

  test('many batches give the bytes of one call, though a late cell changes a type', () => {
    const rows = Array.from({ length: 600_000 }, (_, i) => `k${i % 1000},${i % 3}\n`);
    const [path, out] = ['big.csv', 'big.out'].map((name) => join(folder, name));
    // The last row is the sum of the others, and has to be marked as data.
    writeFileSync(path, `k,n\n${rows.join('')}z,0.5\nall,600000.5\n`);
    const table = np.loadColumns(path, { skipFooter: 0 });
    for (const format of ['csv', 'json']) {
      expect(run(path, '--skip-footer', '0', '--out', out, '--to', format).status).toBe(0);
      expect(readFileSync(out).equals(np.saveColumns(null, table, { format }))).toBe(true);
    }
  });

  test('a name that shows no format is refused', () =>
    expect(onText(TABLE, '--out', 'a.xlsx')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/give --to/),
    }));

  test('a conversion that fails leaves the old file', () => {
    writeFileSync(join(folder, 'old.json'), 'old');
    expect(onText('a,b\n1,2\n3\n', '--out', 'old.json').status).toBe(1);
    expect(readFileSync(join(folder, 'old.json'), 'utf8')).toBe('old');
  });
});

test.each([
  ['d\n1/2/2024\n', [], /give (--day-first true) or --day-first false/],
  ['item,cost\nrent,900\nfood,250\nTotal,1150\n', [], /give (--skip-footer 1) /],
  ['a,b\n1,2\n3\n', [], /(--short-rows pad) if .* --skiprows, --skip-footer or --comments/],
  ['land,2019,2020\na,1,2\n', [], /give (--header true) or --header false/],
  ['a,b\nm,s\n1,2\n3,4\n', [], /give (--skip-after-header 1) /],
  ['a;b\n1,234;2\n', [], /give --decimal \. or (--decimal ,)/],
  ['a,b\n1,\n', ['--columns', 'b:int32'], /give (--fill-value),/, '-1'],
  [
    'a\n1700000000\n',
    ['--columns', 'a:datetime64[s]'],
    /(--columns) NAME:TYPE:FORMAT/,
    'a:datetime64[s]:epoch[s]',
  ],
])('the message for %j names a flag, and that flag works', (text, args, message, value = []) => {
  const { status, stderr } = onText(text, '--head', ...args);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/ [a-z]+[A-Z][a-z]+\b/);
  expect(
    run('t.csv', '--head', ...args, ...message.exec(stderr)[1].split(' '), ...[value].flat()),
  ).toMatchObject({ status: 0, stderr: '' });
});

test("a file's own text is never taken for an option", () => {
  expect(onText('a\n1\nsee skipFooter: 1 here\n', '--columns', 'a:int8').stderr).toContain(
    "'see skipFooter: 1 here'",
  );
});
