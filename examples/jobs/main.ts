// Runs each job on a random sample, or on a file from vega-datasets, whose datapackage.json credits the sources.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as np from 'ndfold';
import { format, fromRows } from 'ndfold/table';
import * as jobs from './index.js';
import { writeSamples } from './samples.js';

const data = (name: string): string => join(require.resolve('vega-datasets'), '..', '..', 'data', name);
const folder = mkdtempSync(join(tmpdir(), 'ndfold-jobs-'));
const [series, late, embeddings] = ['series.csv', 'late.csv', 'embeddings.npy'].map((name) =>
  join(folder, name),
);

// One trading day in fifty is held back, to arrive late.
const { date, volume } = np.loadColumns(data('sp500-2000.csv'), {
  columns: { date: 'datetime64[D]', volume: 'int64' },
});
const isLate = np.arange(date.size).mod(50).equal(7);
np.saveColumns(late, { date: date.mask(isLate), volume: volume.mask(isLate) });
np.saveColumns(series, { date: date.mask(isLate.logicalNot()), volume: volume.mask(isLate.logicalNot()) });
// The collection has no embeddings, so these are random.
np.random.seed(1);
np.save(embeddings, np.random.randn([1e5, 384]).astype('float16'));

function show(title: string, table: Record<string, np.NDArray | np.Categorical>): void {
  console.log(`\n${title}\n${format(table, { maxRows: 6 })}`);
}

async function main(): Promise<void> {
  const samples = writeSamples(folder);
  show(
    'Orders by month and region',
    fromRows(jobs.monthlyReport(samples.orders, 2024), { columns: ['month', 'region', 'revenue'] }),
  );
  show('Best products', fromRows(jobs.bestProducts(samples.sales, samples.products)));
  show('Priced trades', jobs.pricedTrades(samples.trades, samples.quotes));
  console.log('\nRetention', jobs.retention(samples.clicks).shares.round(2));
  show('Sessions', jobs.sessions(samples.clicks));
  show('Routes', fromRows(await jobs.routeHealth(samples.logs)));
  show('Trends', jobs.sensorTrends(samples.readings, 'Europe/Paris').trends);
  console.log('\nLatest rows', jobs.latestRows(samples.exports, join(folder, 'latest.parquet')));
  const { pairs, correlations } = jobs.pairCorrelations(data('stocks.csv'));
  show('Shares that moved together, in the last year', { ...pairs, correlation: correlations.slice(-1) });
  console.log('\nA/B test', jobs.abTest(samples.trial, 7));

  show('Worst delays', jobs.worstDelays(data('flights-3m.parquet')));
  show('Commits a day', jobs.dailyTotals(data('github.csv'), 'America/Los_Angeles'));
  console.log('\nLargest fall of the S&P 500', jobs.bars(data('sp500-2000.csv'), '1Y').drawdown);
  show('Unusual wind', jobs.outliers(data('weather.csv')));
  show('Nearest embeddings', jobs.nearest(embeddings, 42));
  console.log(
    '\nEmployment',
    jobs.correlations(data('us-employment.csv'), ['construction', 'manufacturing', 'government']).correlation,
  );
  show('Volume, with late records', jobs.withLateRecords(series, late));
}

void main().finally(() => {
  rmSync(folder, { recursive: true });
});
