// A stream with very many keys, against loading the same file and folding it in memory.

const { join } = require('node:path');
const { Writable } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const np = require('ndfold');
const { cumsum, readColumns, rolling, RunningQuantiles, RunningStats } = require('ndfold/stream');
const { Aggregator } = require('ndfold/table');
const { assertAllclose } = require('ndfold/testing');
const { medians, timed } = require('../harness/against-engines.js');
const { formatHeading, formatLine, formatRatio, formatTime } = require('../harness/report.js');

const [ROWS, KEYS] = [2e6, 4e5];
const columns = { key: 'text', x: 'float64' };
const keyed = { column: 'x', by: 'key' };
const STATISTICS = ['count', 'sum', 'min', 'max', 'var', 'mean'];

async function totalOf(batches, transform) {
  let total = 0;
  await pipeline(
    batches,
    transform,
    new Writable({ objectMode: true, write: ({ out }, _, done) => done(null, (total += out.sum())) }),
  );
  return total;
}

/** In memory and in a stream. Each gives a total to compare. */
const JOBS = {
  Aggregator: [
    (x, by) => np.mean(x, { by }).sum(),
    async (batches) => {
      const aggregator = new Aggregator({ by: 'key', folds: { mean: ['mean', 'x'] } });
      await pipeline(batches, aggregator.writable());
      return aggregator.result().mean.sum();
    },
  ],
  RunningStats: [
    (x, by) =>
      STATISTICS.map((name) => np[name](x, { by }))
        .at(-1)
        .sum(),
    async (batches) => {
      const stats = new RunningStats({ axis: 0 });
      await pipeline(batches, stats.writable(keyed));
      return STATISTICS.map((name) => stats[name]())
        .at(-1)
        .sum();
    },
  ],
  RunningQuantiles: [
    (x, by) => np.median(x, { by }).sum(),
    async (batches) => {
      const quantiles = new RunningQuantiles();
      await pipeline(batches, quantiles.writable(keyed));
      return quantiles.quantile(0.5).sum();
    },
  ],
  cumsum: [
    (x, by) => np.cumsum(x, { by }).sum(),
    (batches) => totalOf(batches, cumsum({ ...keyed, as: 'out' })),
  ],
  'rolling mean of 3': [
    (x, by) => np.mean(x, { by, window: 3 }).sum(),
    (batches) => totalOf(batches, rolling('mean', { ...keyed, window: 3, as: 'out' })),
  ],
};

async function measureKeyedStreams(folder, rounds) {
  const [path, rng] = [join(folder, 'keyed.csv'), np.random.defaultRng(1)];
  const key = np
    .categorical(Array.from({ length: KEYS }, (_, i) => `user-${i}`))
    .take(rng.integers(0, KEYS, { size: ROWS }));
  np.saveColumns(path, { key, x: rng.integers(1, 1e5, { size: ROWS }).divide(100) });
  const lines = [
    formatHeading(['2e6 rows of CSV, 400,000 keys', 'in memory', 'as a stream', 'times as long']),
  ];
  for (const [title, [inMemory, inStream]] of Object.entries(JOBS)) {
    const runs = [
      ({ x, key: by } = np.loadColumns(path, { columns })) => inMemory(x, by),
      () => inStream(readColumns(path, { columns })),
    ];
    assertAllclose(await runs[1](), runs[0](), { rtol: 1e-3, message: title });
    const [whole, streamed] = (
      await medians(new Map(runs.map((run) => [run, timed(() => run())])), 2 * rounds + 1)
    ).values();
    lines.push(
      formatLine([title, formatTime(whole), formatTime(streamed), `**${formatRatio(streamed / whole)}**`]),
    );
  }
  return lines.join('\n');
}

module.exports = { measureKeyedStreams };
