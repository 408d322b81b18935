const { Readable } = require('node:stream');
const np = require('ndfold');
const later = require('ndfold/promises');
const stream = require('ndfold/stream');
const { assertArrayEqual } = require('ndfold/testing');
const { onEveryRuntime } = require('../support/addon.js');
const { expectError, inNewProcess } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');

const { isNaN } = Number;
const ascending = (a, b) => isNaN(a) - isNaN(b) || (a < b ? -1 : a > b ? 1 : 0);

test.each([
  ['a range with no gap', 'int32', 70_000, (rng) => rng.int(-3, 900)],
  ['all of a small dtype', 'int8', 5000, (rng) => rng.int(-128, 127)],
  ['the top of a dtype', 'uint32', 5000, (rng) => 2 ** 32 - 1 - rng.int(0, 9)],
  ['a range with gaps', 'int64', 70_000, (rng) => BigInt(3 * rng.int(0, 20_000))],
  ['a range across 2^32', 'int64', 300_000, (rng) => 2n ** 62n + 2n ** 32n + BigInt(rng.int(-700, 700))],
  [
    'a value that only the last row has',
    'int16',
    300_000,
    (rng, row) => (row < 299_999 ? 2 * rng.int(0, 1) : 1),
  ],
  ['a range too wide for the cache', 'int32', 600_000, (rng) => rng.int(-100_000, 1_050_000)],
  ['a few that are far apart', 'uint64', 70_000, (rng) => BigInt(rng.int(0, 255)) << 56n],
  [
    'floats',
    'float64',
    150_000,
    (rng) => (rng.chance(0.01) ? rng.pick([NaN, -0, Infinity]) : rng.int(-9000, 9000) / 4),
  ],
  [
    'whole floats with gaps',
    'float64',
    70_000,
    (rng) => (rng.chance(0.1) ? rng.pick([NaN, -0]) : 2 * rng.int(-50, 900)),
  ],
  [
    'whole floats but the last',
    'float64',
    70_000,
    (rng, row) => (row < 69_999 ? rng.int(0, 9) : 2 ** 31 - 1),
  ],
  ['sorted floats', 'float32', 150_000, (_rng, row) => (row >> 4) / 2],
  ['nearly all distinct', 'float64', 300_000, (rng) => rng.int(0, 1e7) / 8],
])('keys are numbered in order: %s', (_name, dtype, rows, draw) => {
  const rng = new Rng(rows);
  const values = rng.list(rows, (row) => draw(rng, row));
  const categories = [...new Set(values)].sort(ascending);
  const places = new Map(categories.map((value, place) => [value, place]));
  const [column, codes] = [
    np.array(values, { dtype }),
    Int32Array.from(values, (value) => places.get(value)),
  ];
  onEveryRuntime((message) => {
    const key = np.categorical(column);
    assertArrayEqual(key.codes, codes, { message });
    assertArrayEqual(key.categories, np.array(categories, { dtype }), {
      message,
      strict: true,
      zeroSigns: dtype.startsWith('float'),
    });
    assertArrayEqual(np.count(np.ones(rows), { by: column }), np.bincount(codes), { message });
  });
});

test.each([
  ['narrow', [2, 5, 3]],
  ['wide', [1e5, 1e5, 40]],
  ['too wide for one integer', [2e9, 2e9, 2e9, 2e9, 7]],
])('several columns: %s', (_name, ranges) => {
  const rng = new Rng(1);
  const rows = rng.list(3000, () => ranges.map((range) => Math.floor((rng.int(0, 11) * range) / 12) - 1));
  const kinds = [
    (values) => Int32Array.from(values),
    (values) => np.array(values, { dtype: 'datetime64[ms]' }),
    (values) => np.array(values.map((value) => 2n ** 62n + BigInt(value))),
  ];
  const columns = Object.fromEntries(
    ranges.map((_, i) => [`c${i}`, kinds[i % 3](rows.map((row) => row[i]))]),
  );
  columns.text = rows.map((row) => (row.push(rng.int(0, 2)), ['a', 'b', null][row.at(-1)]));
  const inOrder = rows.toSorted((a, b) => a.reduce((order, value, i) => order || value - b[i], 0));
  const places = new Map([...new Set(inOrder.map(String))].map((row, place) => [row, place]));
  const key = np.categorical(columns);
  const given = Object.values(columns).map((column) =>
    Array.isArray(column) ? [...column] : np.asarray(column).tolist(),
  );
  // The categories are worked out late, and must not follow the columns.
  columns.c0.fill(0);
  expect(key.codes.tolist()).toEqual(rows.map((row) => places.get(String(row))));
  expect(Object.values(key.categories).map((column) => column.take(key.codes).tolist())).toEqual(given);
});

describe.each([2, 256, 257, 65_536, 65_537])('a long key of %i categories', (count) => {
  const rows = 140_000;
  const codes = Int32Array.from({ length: rows }, (_, row) => count - 1 - ((row * 7) % count));
  const values = Float64Array.from({ length: rows }, (_, row) => row % 1000);
  const makeKey = () => np.categorical(codes.map((code) => code - 9));
  const sums = new Float64Array(count);
  const running = values.map((value, row) => (sums[codes[row]] += value));

  test('labels folds, scans and windows', () => {
    onEveryRuntime((message) => {
      const by = makeKey();
      assertArrayEqual(np.sum(values, { by }), sums, { message });
      assertArrayEqual(np.cumsum(values, { by }), running, { message });
      assertArrayEqual(np.sum(values, { by, window: Infinity }), running, { message });
      const columns = np.repeat(np.reshape(values, [rows, 1]), 9, { axis: 1 });
      assertArrayEqual(np.sum(columns, { by }).slice(':', 8), sums, { message });
    });
  });

  test('has int32 codes, whatever reads them first', async () => {
    assertArrayEqual(makeKey().codes, codes, { strict: true });
    assertArrayEqual(
      makeKey().codes.slice('5:8').add(1),
      codes.slice(5, 8).map((code) => code + 1),
    );
    assertArrayEqual(np.fuse((key) => key.codes.multiply(2).subtract(codes))(makeKey()), codes);
    assertArrayEqual(makeKey().slice('::-1').take(np.arange(rows)).codes, codes.toReversed(), {
      strict: true,
    });
    assertArrayEqual(await later.sum(values, { by: makeKey() }), sums);
    assertArrayEqual((await later.categorical(codes)).codes, codes, { strict: true });
  });

  test('serves as a column of a key, or of part of one', () => {
    const isHigh = codes.map((code) => code > 0);
    const high = makeKey().codes.mask(np.greater(codes, 0));
    assertArrayEqual(
      np.sum(
        values.filter((_, row) => isHigh[row]),
        { by: high },
      ),
      sums.slice(1),
    );
    const pair = np.categorical({ key: makeKey(), isHigh });
    assertArrayEqual(pair.codes, codes);
    assertArrayEqual(pair.categories.key, np.arange(-9, count - 9));
  });

  test('is refused once its codes are overwritten', () => {
    const by = makeKey();
    by.codes.data[rows - 1] = count;
    expect(() => np.sum(values, { by })).toThrow(/not that of any category/);
  });
});

test('a key of few categories takes a byte a row until its codes are read', () => {
  const [held, read] = inNewProcess(() => {
    const ids = new Int32Array(4e6).fill(3, 1000);
    const by = np.categorical(ids);
    np.sum(ids, { by });
    const held = np.memory().resultBytes;
    by.codes.get(0);
    console.log(JSON.stringify([held, np.memory().resultBytes]));
  });
  expect(held).toBeLessThan(8e6);
  if (process.platform === 'linux') expect(read).toBeGreaterThanOrEqual(16e6);
});

describe('long text columns of a key of several', () => {
  const NAMES = ['a', 'b,c', 'unused', null];
  const texts = Array.from({ length: 70_000 }, (_, row) => NAMES[[1, 3, 0][row % 3]]);
  const makeColumn = () =>
    np.categorical({ id: np.arange(texts.length), text: np.categorical(texts, { categories: NAMES }) })
      .categories.text;

  test('are arrays of objects like any other', () => {
    expect([makeColumn().dtype, makeColumn().get(-2), makeColumn().tolist()]).toEqual(['object', 'a', texts]);
    expect(makeColumn().slice('::-2').take([0, 1, -1]).tolist()).toEqual(['b,c', null, null]);
    expect(makeColumn().reshape([2, -1]).take([1], { axis: 0 }).tolist()).toEqual([texts.slice(35_000)]);
    expect(makeColumn().mask(texts.map(Boolean)).tolist()).toEqual(texts.filter(Boolean));
    expect(np.saveColumns(null, { text: makeColumn() })).toEqual(np.saveColumns(null, { text: texts }));
    expectError(() => makeColumn().take([70_000]), 'IndexError', /70000/);
  });

  test('make a key of just the texts that they hold', () => {
    const key = np.categorical(makeColumn().slice('1:'));
    expect([key.categories.tolist(), key.tolist()]).toEqual([['a', 'b,c', null], texts.slice(1)]);
  });

  test('give copies that follow what is written to them, and only to them', () => {
    const column = makeColumn();
    const copy = column.take(np.arange(texts.length));
    copy.data[0] = 'new';
    expect([np.categorical(copy).get(0), copy.take([0]).get(0), column.get(0)]).toEqual([
      'new',
      'new',
      'b,c',
    ]);
  });

  test('take no room on the heap until they are read', () => {
    const grown = inNewProcess(() => {
      const used = () => process.memoryUsage().heapUsed;
      const rows = np.arange(4e6);
      const key = np.categorical({ rows, text: np.categorical(['a', 'b']).take(rows.remainder(2)) });
      const before = used();
      const column = key.categories.text.take(rows);
      np.categorical(column);
      const unread = used() - before;
      column.get(0);
      const one = used() - before;
      void column.data;
      console.log(JSON.stringify({ unread: Math.max(unread, one), read: used() - before }));
    });
    expect(grown.unread).toBeLessThan(8e6);
    expect(grown.read).toBeGreaterThan(16e6);
  });
});

test('a key does not follow the column that it was made from', () => {
  const column = Int32Array.of(0, 1, 0);
  const key = np.categorical(column);
  column.fill(1);
  expect(key.codes.tolist()).toEqual([0, 1, 0]);
});

test('bigints above 2^53 stay apart from each other and from numbers', () => {
  const big = 2n ** 53n;
  expect(np.categorical([big + 1n, 5, big, 2 ** 53]).categories.tolist()).toEqual([5n, big, big + 1n]);
  expect(np.categorical([2n ** 64n - 1n, 1, 2n ** 64n - 2n]).categories.size).toBe(3);
  for (const other of [0.5, NaN, null]) {
    expect(
      np
        .categorical([big + 1n, big])
        .equal(other)
        .tolist(),
    ).toEqual([false, false]);
    expectError(() => np.categorical([big + 1n, big, other]), 'ValueError', /9007199254740993/);
    expectError(
      () => np.concatenate([np.categorical([big + 1n, big]), [other]]),
      'ValueError',
      /9007199254740993/,
    );
  }
});

describe('a table that grows from batch to batch', () => {
  async function checkCounts(batches, nameOf = String) {
    const seen = new Map();
    const wanted = batches.flatMap(({ names }) =>
      names.map((name) => seen.set(nameOf(name), (seen.get(nameOf(name)) ?? 0) + 1).get(nameOf(name))),
    );
    const records = batches.map(({ names, ...columns }) => ({ ...columns, one: np.ones(names.length) }));
    const by = Object.keys(records[0]).filter((name) => name !== 'one');
    const counts = stream.cumsum({ column: 'one', by: by.length === 1 ? by[0] : by, as: 'count' });
    const found = await Readable.from(records).pipe(counts).toArray();
    assertArrayEqual(np.concatenate(found.map(({ count }) => count)), wanted);
  }

  const rng = new Rng(4);
  const batchesOf = (draw, wrap) =>
    rng.list(12, (batch) => rng.list(6000, () => draw(batch))).map((names) => ({ names, key: wrap(names) }));

  test('a range that widens both ways, and then breaks', () =>
    checkCounts(
      batchesOf(
        (batch) => (batch > 8 && rng.chance(0.1) ? rng.int(0, 99) * 1e7 : rng.int(-400 * batch, 900 * batch)),
        (names) => Int32Array.from(names),
      ),
    ));

  test('text, with what is no valid Unicode', () =>
    checkCounts(
      batchesOf(() => rng.pick([null, '', '\ud800', '\ud801', `k${rng.int(0, 9000)}`]), np.categorical),
      JSON.stringify,
    ));

  test('a dtype that changes', () =>
    checkCounts(
      [
        Int32Array.of(1, -2, 1),
        Float64Array.of(-2, 0.5, NaN, -0),
        Int8Array.of(1, 0),
        Float32Array.of(NaN, 0.5),
      ].map((key) => ({ names: [...key], key })),
    ));

  test('several columns', () =>
    checkCounts(
      rng
        .list(5, () => rng.list(3000, () => [rng.int(0, 70), rng.pick(['a', 'b', 'c'])]))
        .map((names) => ({
          names,
          id: np.array(names.map(([id]) => id)),
          text: np.categorical(names.map(([, text]) => text)),
        })),
    ));
});
