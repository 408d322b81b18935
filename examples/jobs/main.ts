// Runs each job on a file from vega-datasets, whose datapackage.json credits the sources.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as np from 'ndfold';
import * as jobs from './index.js';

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

console.log('Worst delays', jobs.worstDelays(data('flights-3m.parquet')));
console.log(
  'Commits a day, in the last week',
  jobs.dailyTotals(data('github.csv'), 'America/Los_Angeles').weekMean.get(-1),
);
console.log('Yearly bars of the S&P 500', jobs.bars(data('sp500-2000.csv'), '1Y'));
console.log('Unusual wind', jobs.outliers(data('weather.csv')));
console.log('Nearest embeddings', jobs.nearest(embeddings, 42));
console.log(
  'Employment',
  jobs.correlations(data('us-employment.csv'), ['construction', 'manufacturing', 'government']).correlation,
);
console.log('Runs of departures', jobs.sessions(data('flights-3m.parquet')));
console.log('Volume, with late records', jobs.withLateRecords(series, late));
rmSync(folder, { recursive: true });
