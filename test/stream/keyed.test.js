const { Readable } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const np = require('ndfold');
const { cumsum, nancumsum, rolling, RunningQuantiles, RunningStats } = require('ndfold/stream');
const { assertAllclose, assertArrayEqual } = require('ndfold/testing');
const { expectError } = require('../support/helpers.js');

np.random.seed(1);
const ROWS = 900;
const x = np.where(np.random.rand(ROWS).less(0.05), NaN, np.random.randn(ROWS).add(1e6));
const time = np.cumsum(np.random.randint(0, 4, ROWS)).astype('datetime64[s]');
// Keys that sort first, and the missing one, come late.
const who = np.categorical(
  Array.from(
    np.random.rand(ROWS),
    (share, row) => ['z', 'y', 'm', 'a', null][Math.floor(share * (1 + row / 180)) % 5],
  ),
);
const CUTS = [0, 0, 1, 40, 40, 41, 300, 650, ROWS];
const batches = CUTS.slice(1).map((end, i) =>
  Object.fromEntries(
    Object.entries({ x, time, who }).map(([name, column]) => [name, column.slice(`${CUTS[i]}:${end}`)]),
  ),
);
const through = async (transform, name, given = batches) =>
  np.concatenate(
    (await Readable.from(given).pipe(transform).toArray()).map((batch) => (name ? batch[name] : batch)),
  );
const stored = (value) => JSON.parse(JSON.stringify(value));

describe('RunningStats by key', () => {
  test.each([false, true])(
    'gives what one call gives, with skipNan %s, across merges and JSON',
    async (skipNan) => {
      const [first, second] = [new RunningStats({ skipNan }), new RunningStats({ skipNan })];
      await pipeline(batches.slice(0, -1), first.writable({ column: 'x', by: 'who' }));
      second.update(batches.at(-1).x, { by: batches.at(-1).who });
      const stats = RunningStats.fromJSON(stored(first)).merge(RunningStats.fromJSON(stored(second)));
      expect(stats.categories.tolist()).toEqual(who.categories.tolist());
      for (const name of ['sum', 'min', 'max', 'mean', 'var', 'std'])
        assertAllclose(stats[name](), np[skipNan ? `nan${name}` : name](x, { by: who }), { rtol: 1e-12 });
      assertArrayEqual(stats.count(), skipNan ? np.sum(x.equal(x), { by: who }) : who.counts);
    },
  );

  test('rows of several columns, integers and keys of several parts', () => {
    const stats = new RunningStats({ axis: 0 }).update([[5n, 1n]], { by: { a: ['x'], b: [2] } }).update(
      [
        [7n, -1n],
        [9n, 4n],
      ],
      { by: { a: ['x', 'x'], b: [2, 1] } },
    );
    const back = RunningStats.fromJSON(stored(stats));
    expect([back.min().tolist(), back.categories.b.tolist()]).toEqual([
      [
        [9n, 4n],
        [5n, -1n],
      ],
      [1, 2],
    ]);
    expect(
      new RunningStats()
        .update(
          [
            [1, 2],
            [3, 4],
          ],
          { by: [1, 0] },
        )
        .sum()
        .tolist(),
    ).toEqual([7, 3]);
  });

  test('a batch with no key among those with one changes nothing', () => {
    const stats = new RunningStats().update([1], { by: ['a'] });
    expectError(() => stats.update([2]), 'ValueError', /with a key/);
    expect(() => stats.update([2], { by: [5] })).toThrow();
    expect([
      stats.sum().tolist(),
      stats.toJSON().format,
      new RunningStats().update([1]).toJSON().format,
    ]).toEqual([[1], 2, 1]);
  });
});

describe('RunningQuantiles', () => {
  const q = np.linspace(0, 1, { num: 201 });
  const exponents = np.random.uniform({ low: -1074, high: 1023, size: 5000 });

  test.each([
    ['latencies', np.random.randn(5000).exp()],
    ['the whole range', exponents.exp2()],
    ['negative values', exponents.exp2().negative()],
    ['subnormal values', np.random.randint(0, 3000, 4001).multiply(5e-324)],
    ['a constant', np.full(100, 0.1)],
    [
      'both signs, zeros and infinities',
      np.concatenate([
        np.random.randn(151).rint().multiply(3.3),
        np.full(25, Infinity),
        np.full(25, -Infinity),
      ]),
    ],
  ])('%s are within the stated error', (name, values) => {
    for (const relativeError of [undefined, 0.3, 1e-4]) {
      const [first, second] = np
        .arraySplit(values, 2)
        .map((part) => new RunningQuantiles({ relativeError }).update(part));
      const found = RunningQuantiles.fromJSON(stored(first)).merge(second).quantile(q);
      // In these, each q is a whole rank.
      const exact = /subnormal|signs/.test(name) ? np.arange(201).divide(200) : q;
      const whole = exact.multiply(values.size - 1);
      const isRank = /subnormal|signs/.test(name)
        ? whole.equal(whole.rint())
        : np.ones(201, { dtype: 'bool' });
      assertAllclose(found.mask(isRank), np.quantile(values, q).mask(isRank), {
        rtol: relativeError ?? 0.01,
        atol: 0,
      });
      expect([found.get(0), found.get(-1)]).toEqual([values.min(), values.max()]);
    }
  });

  test('its size does not grow with the count', () => {
    const sketch = new RunningQuantiles();
    const sizes = [1, 2].map(() => JSON.stringify(sketch.update(np.random.rand(3e5).add(1))).length);
    expect([sizes[1], sizes[0] < 3000, sketch.count()]).toEqual([sizes[0], true, 6e5]);
  });

  test('NaN, nothing, and keys', async () => {
    expect([
      new RunningQuantiles().quantile(0.5),
      new RunningQuantiles().update([1, NaN, 2, 3]).quantile(0.5),
      new RunningQuantiles({ skipNan: true }).update([NaN]).update([4]).quantile(0.5),
    ]).toEqual([NaN, NaN, 4]);
    const sketch = new RunningQuantiles({ skipNan: true });
    await pipeline(
      batches.map((batch) => ({ ...batch, x: batch.x.subtract(1e6).exp() })),
      sketch.writable({ column: 'x', by: 'who' }),
    );
    assertAllclose(
      RunningQuantiles.fromJSON(stored(sketch)).quantile([0.1, 0.5, 1]),
      np.nanquantile(x.subtract(1e6).exp(), [0.1, 0.5, 1], { by: who }),
      { rtol: 0.01 },
    );
    expectError(() => sketch.merge(new RunningQuantiles()), 'ValueError', /same relativeError and skipNan/);
    expectError(() => sketch.quantile(50), 'ValueError', /0 to 1/);
  });
});

test.each([5, { size: 70, minCount: 20 }, { span: '1m', over: 'time' }])(
  'a window of %j carries over batches',
  async (window) => {
    for (const [name, by] of [
      ['nanmean', undefined],
      ['nanstd', 'who'],
      ['max', 'who'],
      ['nanmedian', ['who']],
    ]) {
      const wanted = np[name](x, { by: by && who, window: window.over ? { ...window, over: time } : window });
      assertAllclose(await through(rolling(name, { column: 'x', by, window }), name), wanted, { rtol: 1e-9 });
    }
  },
);

test('a window over plain arrays, and what it refuses', async () => {
  expect(
    (await through(rolling('quantile', { window: 3, q: 1 }), undefined, [[1, 9], [], [2], [3, 4]])).tolist(),
  ).toEqual([1, 9, 9, 9, 4]);
  expectError(() => rolling('mean', { window: { size: 3, center: true } }), 'TypeError', /look ahead/);
  await expect(
    through(
      rolling('sum', { column: 'x', window: { span: '5s', over: 'time' } }),
      'sum',
      batches.toReversed(),
    ),
  ).rejects.toThrow(/must ascend/);
  await expect(through(rolling('sum', { column: 'y', window: 2 }))).rejects.toThrow(/one of 'x'/);
});

test('running totals by key have the bits of one call', async () => {
  assertArrayEqual(await through(cumsum({ column: 'x', by: 'who' }), 'cumsum'), np.cumsum(x, { by: who }));
  assertArrayEqual(
    await through(nancumsum({ column: 'x', by: 'who', as: 'total' }), 'total'),
    np.nancumsum(x, { by: who }),
  );
  const large = [1, 2].map(() => ({ n: np.array([2n ** 62n]), who: ['a'] }));
  await expect(
    through(cumsum({ column: 'n', by: 'who', overflow: 'throw' }), 'cumsum', large),
  ).rejects.toMatchObject({ name: 'OverflowError' });
});

test.each([
  ['skew', { window: { size: 4, closed: 'left' }, bias: false }],
  ['countDistinct', { window: { span: 3, over: 'at', closed: 'neither' } }],
  ['sum', { window: { span: 2, over: 'at', closed: 'both' } }],
])('rolling %s takes the ends of its windows across batches', async (name, options) => {
  const at = np.arange(60).floorDivide(2);
  const [x, by] = [at.multiply(at).mod(7), np.arange(60).mod(3).minimum(1)];
  const batches = Array.from({ length: 12 }, (_, i) => `${5 * i}:${5 * i + 5}`).map((rows) => ({
    at: at.slice(rows),
    x: x.slice(rows),
    by: by.slice(rows),
  }));
  const found = await Readable.from(batches)
    .pipe(rolling(name, { ...options, column: 'x', by: 'by', as: 'y' }))
    .toArray();
  const window = { ...options.window, over: options.window.over && at };
  assertAllclose(np.concatenate(found.map(({ y }) => y)), np[name](x, { ...options, window, by }), {
    atol: 1e-12,
  });
});

test.each([
  ['sum', 3],
  ['max', { size: 2, closed: 'left' }],
  ['sum', { span: 4000, over: 'at' }],
  ['median', 4],
])('rolling %s of %j keeps the tails of thousands of keys', async (name, window) => {
  const [rng, count] = [np.random.defaultRng(3), 40_000];
  const by = rng.random(count).power(3).multiply(5000).astype('int32');
  const table = { at: np.arange(count), x: rng.integers(0, 1000, count).astype('float64'), by };
  const ends = [0, ...np.sort(rng.integers(0, count, 60)).tolist(), count];
  const parts = ends
    .slice(1)
    .map((end, i) =>
      Object.fromEntries(
        Object.entries(table).map(([own, column]) => [own, column.slice(`${ends[i]}:${end}`)]),
      ),
    );
  assertArrayEqual(
    await through(rolling(name, { column: 'x', by: 'by', window }), name, parts),
    np[name](table.x, { by, window: window.over ? { ...window, over: table.at } : window }),
  );
});

test.each([undefined, ['a', 'b', 'a']])(
  'the running classes may be updated inside a fused function, by %j',
  (by) => {
    const [stats, quantiles] = [new RunningStats(), new RunningQuantiles()];
    const update = np.fuse((a) => {
      for (const running of [stats, quantiles]) running.update(a.multiply(2).add(1), { by });
      return np.sum(stats.sum());
    });
    expect([update(np.array([1, 2, 3])), update(np.array([0, 0, 10]))]).toEqual([15, 38]);
    assertArrayEqual(stats.mean(), by ? [8, 3] : 38 / 6);
    assertArrayEqual(quantiles.quantile(1), by ? [21, 5] : 21);
  },
);

test('a sketch with millions of cells is the same however it was fed', () => {
  const [rng, count, step] = [np.random.defaultRng(5), 3e6, 1e5];
  const [by, values] = [
    rng.integers(0, 60_000, count),
    rng.integers(-20, 20, count).astype('float64').power(3),
  ];
  const [fed, merged] = [new RunningQuantiles(), new RunningQuantiles()];
  for (let start = 0; start < count; start += step) {
    const part = [values.slice(`${start}:${start + step}`), { by: by.slice(`${start}:${start + step}`) }];
    fed.update(...part);
    if (start === 4 * step) fed.count();
    if (start < 2e6) merged.update(...part);
    else merged.merge(new RunningQuantiles().update(...part));
  }
  assertArrayEqual(fed.count(), np.count(values, { by }));
  assertAllclose(fed.quantile(0.9), np.quantile(values, 0.9, { by }), { rtol: 0.01 });
  expect(merged.toJSON().sketch.counts === fed.toJSON().sketch.counts).toBe(true);
});

test.each([
  ['k', 4],
  [undefined, 3],
])('where over goes down, by %s, the error gives the row of the stream', async (by, row) => {
  const batches = [
    { k: ['b', 'a', 'b'], at: [1, 2, 5], x: [0, 0, 0] },
    { k: ['a', 'b', 'a'], at: [3, 4, 9], x: [0, 0, 0] },
  ];
  const sums = Readable.from(batches).pipe(
    rolling('sum', { column: 'x', by, window: { span: 9, over: 'at' } }),
  );
  await expect(sums.toArray()).rejects.toThrow(`goes down at position ${row};`);
});
