// Sources that stall: sockets, pipes and web streams.

const { PassThrough } = require('node:stream');
const { setTimeout: sleep } = require('node:timers/promises');
const np = require('ndfold');
const { readCsv, readNpy } = require('ndfold/stream');

const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');

test.each([readCsv, readNpy])('an aborted %p cancels a web stream that has stalled', async (read) => {
  let cancel;
  const cancelled = new Promise((resolve) => (cancel = resolve));
  const reading = read(new ReadableStream({ cancel }), { signal: AbortSignal.timeout(20) }).toArray();
  await expect(reading).rejects.toMatchObject({ name: 'AbortError' });
  await cancelled;
});

test('each batch comes as soon as its rows have, and together they are what loadtxt reads', async () => {
  const source = new PassThrough();
  const stream = readCsv(source, { rows: 10, usecols: 'v' });
  const batches = stream[Symbol.asyncIterator]();
  const seen = [];
  source.write('day;v\r\n');
  for (let round = 0; round < 1500; round++) {
    source.write(lines(10, (i) => `Mon;${10 * round + i},5\r`));
    seen.push((await batches.next()).value);
    expect(stream.names).toEqual(['v']);
  }
  source.end();
  expect((await batches.next()).done).toBe(true);
  expect(np.concatenate(seen).ravel().tolist()).toEqual(np.arange(0.5, 15_000).tolist());
});

test('rows that are still in doubt wait for the lines that settle them', async () => {
  const source = new PassThrough();
  const reading = readCsv(source, { rows: 1 }).toArray();
  source.write('a;b\n1,234;2\n');
  await sleep(60);
  source.end('1,5;3\n');
  expect(np.concatenate(await reading).tolist()).toEqual([
    [1.234, 2],
    [1.5, 3],
  ]);
});

test('early rows that later lines overturn are an error', async () => {
  const source = new PassThrough();
  const batches = readCsv(source, { rows: 1, numericOnly: true })[Symbol.asyncIterator]();
  source.write('a,b\n1,NA\n');
  expect((await batches.next()).value.shape).toEqual([1, 2]);
  source.end('2,x\n3,y\n');
  await expect(batches.next()).rejects.toThrow(/misread; give delimiter/);
});

test('readNpy ends with its array, and lets go of a source that does not', async () => {
  const source = new PassThrough();
  source.write(np.save(null, [1, 2, 3]));
  expect((await readNpy(source).toArray()).map((batch) => batch.tolist())).toEqual([[1, 2, 3]]);
  await new Promise((resolve) => source.on('close', resolve));
  expect(source.destroyed).toBe(true);
});
