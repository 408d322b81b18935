const { Readable } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const np = require('ndfold');
const { aggregate, Aggregator } = require('ndfold/table');
const { assertAllclose } = require('ndfold/testing');
const { expectError } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');
const { EVERY_STATE, ORDERED, plainOf, rowsOf, tableOf, valuesOf } = require('./support.js');

const stored = (value) => JSON.parse(JSON.stringify(value));
const folds = { ...EVERY_STATE, ...ORDERED };
const ROWS = 70_000;

function cut(table, seed, parts) {
  const rng = new Rng(seed);
  const edges = [0, ...rng.list(parts - 1, () => rng.int(0, ROWS)).sort((a, b) => a - b), ROWS];
  return edges.slice(1).map((end, i) => rowsOf(table, edges[i], end));
}

describe.each([
  [5, { by: 'shop' }],
  [9000, { by: ['shop', 'lane'], where: 'paid' }],
  [5, {}],
])('with %d keys and %j', (keys, grouping) => {
  const table = tableOf(ROWS, keys);
  const options = { ...grouping, folds };
  const whole = aggregate(table, options);

  test('threads, batches and a stop to store it leave no trace', () => {
    const { threads } = np.runtime();
    for (const [count, parts] of [
      [1, 40],
      [3, 2],
      [8, 1],
    ]) {
      np.setThreads(count);
      let aggregator = new Aggregator(options);
      cut(table, count, parts).forEach((part, i) => {
        aggregator.update(part);
        if (i % 20 === 0) aggregator = Aggregator.fromJSON(stored(aggregator));
      });
      expect(plainOf(aggregator.result())).toEqual(plainOf(whole));
    }
    np.setThreads(threads);
  });

  test('merged parts give the same bits, but for the last of moments and products', () => {
    const parts = cut(table, 7, 5).map((part) => new Aggregator(options).update(part));
    const before = JSON.stringify(parts[1]);
    const merged = parts.reduce((all, part) => all.merge(part), new Aggregator(options)).result();
    const isExact = ([name]) => !(name in ORDERED);
    expect(plainOf(merged).filter(isExact)).toEqual(plainOf(whole).filter(isExact));
    for (const name in ORDERED)
      assertAllclose(merged[name], whole[name], { rtol: 1e-10, atol: 1e-12, message: name });
    expect(JSON.stringify(parts[1])).toBe(before);
  });
});

const small = { by: 'k', folds: { total: ['sum', 'x'], last: ['last', 'x'], mid: ['median', 'x'] } };
const started = () => new Aggregator(small).update({ k: ['a', 'b'], x: [1, 2] });

test('a result is a copy, more rows may follow it, and one may be merged with itself', () => {
  const aggregator = started();
  aggregator.result().total.fill(0);
  aggregator
    .update({ k: ['a'], x: Int8Array.of(5) })
    .update({ k: [], x: [] })
    .update({ k: [null], x: [null] });
  expect(valuesOf(aggregator.merge(aggregator).result())).toEqual({
    k: ['a', 'b', null],
    total: [12, 4, NaN],
    last: [5, 2, NaN],
    mid: [3, 2, NaN],
  });
});

test('it keeps no array that it was given', () => {
  const [x, aggregator] = [Float64Array.of(1, 2), new Aggregator(small)];
  aggregator.update({ k: x, x });
  x.fill(9);
  expect(valuesOf(aggregator.result())).toEqual({ k: [1, 2], total: [1, 2], last: [1, 2], mid: [1, 2] });
});

test("a key's dtype may widen", () => {
  const aggregator = new Aggregator({ by: 'k', folds: { n: ['count'] } });
  for (const k of [Int8Array.of(3, 1), [0.5, 3], BigInt64Array.of(1n)]) aggregator.update({ k });
  expect(valuesOf(aggregator.result())).toEqual({ k: [0.5, 1, 3], n: [1n, 2n, 2n] });
  expectError(() => aggregator.update({ k: [2n ** 53n + 1n] }), 'ValueError', /values that float64 holds/);
});

test.each([
  [{ k: ['c'] }, 'ValueError', /^update: folds.\w+: no column is named 'x'/],
  [{ k: ['c'], x: [1, 2] }, 'ValueError', /column 'x': expected 1 rows/],
  [{ k: ['c'], x: ['1'] }, 'TypeError', /column 'x': expected float64, as before, got text/],
  [{ k: ['c'], x: [2n ** 53n + 1n] }, 'TypeError', /expected float64, as before, got int64/],
  [{ k: [1], x: [1] }, 'TypeError', /column 'k': expected text, as before/],
  [{ k: ['c'], x: [[1]] }, 'ValueError', /one axis/],
  [[1], 'TypeError', /a record of columns/],
])('a refused update changes nothing: %#', (record, name, message) => {
  const aggregator = started();
  expectError(() => aggregator.update(record), name, message);
  expect(aggregator.toJSON()).toEqual(started().toJSON());
});

test('it may be updated inside a fused function', () => {
  const aggregator = new Aggregator({ by: 'k', folds: { total: ['sum', 'x'], mid: ['median', 'x'] } });
  const add = np.fuse((a) => void aggregator.update({ k: a.mod(2), x: a.multiply(2) }));
  for (let i = 0; i < 2; i++) add(np.arange(10_000));
  expect(valuesOf(aggregator.result())).toEqual({ k: [0, 1], total: [99_980_000, 1e8], mid: [9998, 10_000] });
});

test('writable ends a pipeline, and fails it on a bad record', async () => {
  const aggregator = started();
  const records = Readable.from([{ k: ['a'], x: [4] }, { k: ['a'] }]);
  await expect(pipeline(records, aggregator.writable())).rejects.toThrow(/no column is named 'x'/);
  expect(valuesOf(aggregator.result()).total).toEqual([5, 2]);
});

test.each([
  [{ ...small, by: 'j' }, /the same by, with \["k"\], got \["j"\]/],
  [{ ...small, where: 'ok' }, /the same where/],
  [
    { ...small, folds: { ...small.folds, total: ['nansum', 'x'] } },
    /"total": \["sum","x"\], got "total": \["nansum","x"\]/,
  ],
  [{ ...small, folds: { total: ['sum', 'x'] } }, /the same folds/],
])('one for other folds is not merged: %#', (options, message) =>
  expectError(() => started().merge(new Aggregator(options)), 'ValueError', message),
);

test('nor is one with other types, or what is no Aggregator', () => {
  expectError(
    () => started().merge(new Aggregator(small).update({ k: ['a'], x: [1n] })),
    'TypeError',
    /column 'x'/,
  );
  expectError(() => started().merge(started().toJSON()), 'TypeError', /fromJSON makes one/);
});

describe('its JSON', () => {
  test("keeps every option's value, and the order of a key's own categories", () => {
    const options = {
      by: 'k',
      folds: {
        a: ['min', 'x', { initial: -Infinity }],
        b: ['sum', 'n', { initial: 2n ** 60n }],
        c: ['max', 't', { initial: new Date(9) }],
      },
    };
    const k = np.categorical(['up', 'down'], { categories: ['up', 'down'] });
    const aggregator = new Aggregator(options).update({
      k,
      x: [1, 2],
      n: [1n, 2n],
      t: [new Date(1), new Date(10)],
    });
    expect(valuesOf(Aggregator.fromJSON(stored(aggregator)).merge(new Aggregator(options)).result())).toEqual(
      {
        k: ['up', 'down'],
        a: [-Infinity, -Infinity],
        b: [2n ** 60n + 1n, 2n ** 60n + 2n],
        c: [9n, 10n],
      },
    );
  });

  test('survives a database that reorders fields', () => {
    const reorder = (_, value) =>
      value?.constructor?.name === 'Object' ? Object.fromEntries(Object.entries(value).reverse()) : value;
    expect(plainOf(Aggregator.fromJSON(JSON.parse(JSON.stringify(started()), reorder)).result())).toEqual(
      plainOf(started().result()),
    );
  });

  test('is refused with any letter changed', () => {
    const text = JSON.stringify(started());
    let refused = 0;
    for (const { index } of text.matchAll(/[b-df-km-y](?![^"]*":)/gi)) {
      const changed = text.slice(0, index) + (text[index] === 'z' ? 'y' : 'z') + text.slice(index + 1);
      if (text.slice(index - 2, index + 4).includes('null')) continue;
      expectError(() => Aggregator.fromJSON(JSON.parse(changed)), 'ValueError', /the state is damaged/);
      refused++;
    }
    expect(refused).toBeGreaterThan(300);
    expectError(
      () => Aggregator.fromJSON({ ...stored(started()), format: 2 }),
      'ValueError',
      /a later release/,
    );
    for (const json of [null, 'text', { format: 1 }])
      expectError(() => Aggregator.fromJSON(json), 'ValueError', /in format 1/);
  });
});
