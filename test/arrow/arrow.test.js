const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const arrow = require('apache-arrow');
const np = require('ndfold');
const later = require('ndfold/promises');
const { DTYPES, randomArray } = require('../support/arrays.js');
const { expectError, runNode } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');
const { fromArrow, registerArrow, toArrow } = require('ndfold/arrow');
const { assertArrayEqual } = require('ndfold/testing');

const datasets = join(require.resolve('vega-datasets'), '..', '..', 'data');
const ints = (items) => arrow.vectorFromArray(items, new arrow.Int32());

/** Chunks and slices of random values, with those under the nulls left in place. */
function randomVector(rng, dtype) {
  const chunks = rng.list(rng.int(1, 3), () => {
    const [data] = toArrow(
      randomArray(rng, dtype, [rng.int(0, 40)], dtype.startsWith('float') ? 'gappy' : 'wide'),
    ).data;
    const nullBitmap = rng.chance(0.7) ? Uint8Array.from(rng.list(5, () => rng.word())) : undefined;
    const vector = arrow.makeVector(
      arrow.makeData({ type: data.type, length: data.length, data: data.values, nullBitmap }),
    );
    return vector.slice(rng.int(0, Math.min(11, vector.length)));
  });
  const whole = chunks[0].concat(...chunks.slice(1));
  return whole.slice(rng.int(0, Math.min(3, whole.length)), Math.max(3, whole.length - rng.int(0, 3)));
}

describe('conversion', () => {
  test('every dtype goes there and back, through an Arrow file too', () => {
    const rng = new Rng(1);
    for (const dtype of DTYPES) {
      const a = randomArray(rng, dtype, [19, 2], 'special');
      expect([...toArrow(a.slice(':', 1))]).toEqual(a.slice(':', 1).tolist());
      const table = arrow.tableFromIPC(arrow.tableToIPC(toArrow(a, { names: ['x', '7'] })));
      expect(table.schema.names).toEqual(['x', '7']);
      assertArrayEqual(fromArrow(table), a, { strict: true });
    }
  });

  test('nothing is copied where the layout allows', () => {
    const data = Int32Array.of(1, 2, 3, 4, 5, 6);
    const shared = [
      fromArrow(arrow.makeVector(data).slice(2, 5)).data,
      fromArrow(arrow.makeTable({ a: data })).data,
      toArrow(np.asarray(data).slice('1:')).data[0].values,
      toArrow(np.asarray(data).reshape([2, 3]).T, { names: ['a', 'b'] }).getChild('b').data[0].values,
      toArrow({ a: data }).getChild('a').data[0].values,
    ];
    expect(shared.map(({ buffer, byteOffset }) => buffer === data.buffer && byteOffset)).toEqual([
      8, 0, 4, 12, 0,
    ]);
  });

  test('a null is NaN, a value that was asked for, or an error', () => {
    const vector = ints([1, null, 3]);
    expectError(
      () => fromArrow(vector),
      'ValueError',
      /^fromArrow: source: row 1 is null, and int32 has no NaN/,
    );
    expect(fromArrow(vector, { dtype: 'float32' }).tolist()).toEqual([1, NaN, 3]);
    expect(fromArrow(vector, { fillValue: -1 }).tolist()).toEqual([1, -1, 3]);
    expect(fromArrow(vector.slice(2)).tolist()).toEqual([3]);
    expect([...toArrow([1, NaN], { nanAsNull: true })]).toEqual([1, null]);
    const table = new arrow.Table({
      n: vector,
      x: arrow.vectorFromArray([0.5, 1, null]),
      s: arrow.vectorFromArray(['a', 'b', 'c']),
    });
    expect(fromArrow(table, { columns: ['x', 0] }).tolist()).toEqual([
      [0.5, 1],
      [1, NaN],
      [NaN, 3],
    ]);
    expectError(() => fromArrow(table), 'TypeError', /column 's': expected integers, floats or booleans/);
    expectError(() => fromArrow(table, { columns: ['y'] }), 'ValueError', /one of n, x, s/);
  });

  test('half floats and dictionaries are read by value, and timestamps as times', () => {
    expect(fromArrow(arrow.vectorFromArray([1.5, null, -2], new arrow.Float16()).slice(1)).tolist()).toEqual([
      NaN,
      -2,
    ]);
    const coded = arrow.vectorFromArray(
      [7.5, null, 9, 7.5],
      new arrow.Dictionary(new arrow.Float64(), new arrow.Int8()),
    );
    expect(fromArrow(coded.slice(1)).tolist()).toEqual([NaN, 9, 7.5]);
    expect(fromArrow(arrow.vectorFromArray([null, null])).tolist()).toEqual([NaN, NaN]);
    const times = fromArrow(arrow.vectorFromArray([new Date(5), null], new arrow.TimestampMillisecond()));
    expect([times.dtype, times.tolist()]).toEqual(['datetime64[ms]', [new Date(5), null]]);
  });

  test('columns that make no table are refused', () => {
    expectError(() => toArrow({ a: [1], b: [1, 2] }), 'ValueError', /column 'b': expected 1 rows/);
    expectError(() => toArrow([[1, 2]]), 'ValueError', /with names/);
    expectError(() => toArrow([[1, 2]], { names: ['a', 'a'] }), 'ValueError', /'a' twice/);
  });
});

describe('once registered', () => {
  let undo;
  beforeAll(() => (undo = registerArrow()));
  afterAll(() => undo());

  test("reductions skip nulls, and scans and insert keep them, by Arrow's own reading", () => {
    const rng = new Rng(2);
    for (let round = 0; round < 330; round++) {
      const dtype = DTYPES[round % DTYPES.length];
      const vector = randomVector(rng, dtype);
      const items = [...vector];
      const present = np.array(
        items.filter((item) => item !== null),
        { dtype },
      );
      for (const name of [
        'sum',
        'nansum',
        'prod',
        'mean',
        'std',
        'median',
        'all',
        'countNonzero',
        ...(present.size > 0 ? ['min', 'nanmax'] : []),
      ])
        expect([name, np[name](vector)]).toEqual([name, np[name](present)]);
      if (present.size > 0)
        expect(np.argmax(vector)).toBe(
          items.indexOf(np.max(present)) < 0 ? items.findIndex(Number.isNaN) : items.indexOf(np.max(present)),
        );
      for (const name of ['cumsum', 'nancumprod']) {
        const totals = np[name](present).tolist();
        expect([...np[name](vector)]).toEqual(items.map((item) => (item === null ? null : totals.shift())));
      }
      const [at, added] = [rng.int(0, items.length), randomVector(rng, dtype)];
      expect([...np.insert(vector, at, added)]).toEqual(items.toSpliced(at, 0, ...added));
      expect([...np.delete(vector, '::2')]).toEqual(items.filter((_, i) => i % 2 === 1));
    }
  });

  test('options, and Vectors in other places', async () => {
    const vector = ints([5, null, 7, 1]);
    expect(
      np.sum(vector, { where: arrow.vectorFromArray([false, true, true, true]), dtype: 'float64' }),
    ).toBe(8);
    expect(np.argmin(vector, { keepdims: true }).tolist()).toEqual([3n]);
    expect([...np.cumulativeSum(vector, { includeInitial: true })]).toEqual([0n, 5n, null, 12n, 13n]);
    expect([...np.insert(ints([1, 2]), ints([0, 2]), [null, 9])]).toEqual([null, 1, 2, 9]);
    expect([...np.insert(ints([1]), [0, 1], null)]).toEqual([null, 1, null]);
    expect(np.insert([1, 2], 1, ints([8])).tolist()).toEqual([1, 8, 2]);
    expect(np.add(ints([1, 2]), 1).tolist()).toEqual([2, 3]);
    expect(await later.sum(vector)).toBe(13n);
    expectError(() => np.add(vector, 1), 'ValueError', /^add: .*no null, got one at row 1/);
    expectError(() => np.insert([1], vector, 0), 'ValueError', /^insert: .*no null/);
    expectError(() => np.min(ints([null])), 'ValueError', /^min: a: expected at least one element/);
    expectError(() => np.cumsum(vector, { out: np.zeros(4) }), 'TypeError', /^cumsum: out: not supported/);
  });

  test('200,000 flights give the totals of their JSON twin', () => {
    const table = arrow.tableFromIPC(readFileSync(join(datasets, 'flights-200k.arrow')));
    const records = JSON.parse(readFileSync(join(datasets, 'flights-200k.json'), 'utf8'));
    const miles = (rows) => BigInt(rows.reduce((total, { distance }) => total + distance, 0));
    const distance = table.getChild('distance');
    expect([np.sum(distance), np.sum(table.getChild('delay'))]).toEqual([miles(records), 1_500_159n]);
    expect(fromArrow(distance).data.buffer).toBe(distance.data[0].values.buffer);
    const chunked = distance.slice(150_001).concat(distance.slice(3, 70_000));
    expect(np.cumsum(chunked).get(50_000)).toBe(miles([...records.slice(150_001), ...records.slice(3, 5)]));
    expect(np.sum(np.insert(chunked, [0, 9], [null, 100]))).toBe(np.sum(chunked) + 100n);
    expect(
      fromArrow(table, { columns: ['delay', 'distance'] })
        .slice(-1)
        .tolist(),
    ).toEqual([records.at(-1).delay, records.at(-1).distance]);
  });
});

test("a program that uses import gets import's classes", () => {
  const program = `
    import { createRequire } from 'node:module';
    import { makeVector, Vector } from 'apache-arrow';
    import { cumsum, sum } from 'ndfold';
    import { registerArrow, toArrow } from 'ndfold/arrow';
    const other = createRequire(process.cwd() + '/')('apache-arrow');
    registerArrow();
    registerArrow(other.Vector);
    console.log(cumsum(makeVector(Int8Array.of(1))) instanceof Vector, toArrow([1]) instanceof Vector, sum(other.makeVector(Int8Array.of(1, 2))));`;
  expect(runNode(['--input-type=module', '-e', program])).toEqual({
    status: 0,
    stdout: 'true true 3n',
    stderr: '',
  });
});

test('columns that Arrow padded with nulls, or that are nothing but nulls, are read', () => {
  const padded = arrow.tableFromArrays({ a: Float64Array.of(1, 2, 3), b: Int32Array.of(4), c: [true] });
  expect(fromArrow(padded).tolist()).toEqual([
    [1, 4, 1],
    [2, NaN, NaN],
    [3, NaN, NaN],
  ]);
  const flags = arrow.vectorFromArray([null, null], new arrow.Bool());
  const written = arrow.tableFromIPC(arrow.tableToIPC(new arrow.Table({ flags }))).getChild('flags');
  const bare = new arrow.Vector([
    arrow.makeData({ type: new arrow.Bool(), length: 2, nullCount: 2, nullBitmap: Uint8Array.of(0) }),
  ]);
  for (const vector of [flags, written, bare])
    expect(fromArrow(vector, { fillValue: false }).tolist()).toEqual([false, false]);
});

test('a fillValue that the dtype cannot hold is an error', () => {
  const flags = arrow.vectorFromArray([true, null], new arrow.Bool());
  for (const [vector, fillValue] of [
    [flags, NaN],
    [flags, 2],
    [ints([1, null]), 0.5],
  ])
    expectError(
      () => fromArrow(vector, { fillValue }),
      'ValueError',
      /fillValue: expected a value that \w+ holds/,
    );
});
