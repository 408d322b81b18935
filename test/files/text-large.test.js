// Large files in a server: texts stay outside the JS heap, and a read that fails says so and keeps nothing.

const fs = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const later = require('ndfold/promises');
const { readColumns } = require('ndfold/stream');
const { runNode, scratchFolder } = require('../support/helpers.js');

const folder = scratchFolder();
const ROWS = 400_000;
/** Distinct for each row, and in no order, since the multiplier is coprime to the count. */
const numberOf = (row) => (row * 7919) % ROWS;
const idOf = (number) => `id-${String(number).padStart(33, '0')}`;
const ids = join(folder, 'ids.csv');

beforeAll(() => {
  const line = (_, row) => `${`${idOf(numberOf(row))},`.repeat(4)}${row}\n`;
  fs.writeFileSync(ids, `a,b,c,d,n\n${Array.from({ length: ROWS }, line).join('')}`);
});

const run = (flags, body, file) =>
  runNode([
    ...flags,
    '-e',
    `const [np, later, file] = [require('ndfold'), require('ndfold/promises'), process.argv[1]];
     (async () => { ${body} })();`,
    file,
  ]);

test('texts that outweigh the heap are read, grouped, compared, sorted and written', () => {
  const body = `const table = np.loadColumns(file);
    const { a, b, c, d, n } = table;
    console.log(np.sum(n, { by: { a, b } }).size, np.count(c), np.sum(np.equal(c, d)), a.categories.get(-1));
    console.log(np.argsort(d).get(1), (await later.loadColumns(file)).b.categories.size);
    console.log(np.saveColumns(null, table).equals(require('node:fs').readFileSync(file)));`;
  const second = Array.from({ length: ROWS }, (_, row) => numberOf(row)).indexOf(1);
  expect(run(['--max-old-space-size=32'], body, ids)).toEqual({
    status: 0,
    stdout: `${ROWS} ${ROWS} ${ROWS}n ${idOf(ROWS - 1)}\n${second}n ${ROWS}\ntrue`,
    stderr: '',
  });
});

test('asking for more strings than the heap holds is an error of ours', () => {
  const body = `const { a } = np.loadColumns(file);
    for (const call of [() => a.tolist(), () => a.categories.tolist(), () => JSON.stringify(a)])
      try { call(); } catch (error) { console.log(error.code); }`;
  expect(run(['--max-old-space-size=32'], body, ids)).toEqual({
    status: 0,
    stdout: Array(3).fill('ERR_NDFOLD_MEMORY').join('\n'),
    stderr: '',
  });
});

describe.each([
  ['equal', ({ a, b }, options) => later.equal(a, b, options), Array(3).fill(true)],
  ['isin', ({ a }, options) => later.isin(a, [idOf(0), idOf(numberOf(2))], options), [true, false, true]],
  [
    'argsort',
    ({ a }, options) => later.argsort(a, options),
    [0, 1, 2].map((number) => BigInt((number * 17_679) % ROWS)),
  ],
])('the promise form of %s on text', (_, call, start) => {
  test('lets the event loop turn', async () => {
    let hasTurned = false;
    const table = np.loadColumns(ids);
    setImmediate(() => (hasTurned = true));
    expect((await call(table, {})).tolist().slice(0, 3)).toEqual(start);
    expect(hasTurned).toBe(true);
  });

  test('stops on its signal', async () => {
    const controller = new AbortController();
    const pending = call(np.loadColumns(ids), { signal: controller.signal });
    controller.abort();
    await expect(pending).rejects.toMatchObject({ name: 'AbortError' });
  });
});

test('half of a surrogate pair is a text like any other', () => {
  const texts = Array.from(
    { length: 3000 },
    (_, i) => `${['\ud83d', '\ude00', '\ufffd', '😀'][i % 4]}${i >> 2}`,
  );
  const column = np.categorical(texts);
  expect([column.tolist(), column.categories.size]).toEqual([texts, 3000]);
});

test('a promise read that fails gives its memory back at once', () => {
  const file = join(folder, 'bad.csv');
  fs.writeFileSync(file, `a,b,c,d\n${'1,2,3,4\n'.repeat(5e6)}1,2\n`);
  const body = `const fail = () => later.loadColumns(file).catch((error) => error);
    await later.loadColumns(file, { maxRows: 9 });
    const before = process.memoryUsage.rss();
    const errors = [await fail(), await fail()];
    console.log(errors[1].code, Math.round((process.memoryUsage.rss() - before) / 2 ** 20));`;
  const [code, megabytes] = run([], body, file).stdout.split(' ');
  expect(code).toBe('ERR_NDFOLD_VALUE');
  // The columns had 160 MB.
  expect(Number(megabytes)).toBeLessThan(60);
});

test('a file that is cut short while it is streamed is an error', async () => {
  const file = join(folder, 'cut.csv');
  fs.writeFileSync(file, `a,b\n${'1,2\n'.repeat(8e6)}`);
  const read = async () => {
    await readColumns(file).forEach(() => fs.truncateSync(file, 2e7));
  };
  await expect(read()).rejects.toThrow('cut.csv: the file was cut from 32000004 bytes to 20000000');
});
