// The error rate and the p99 of each route in each minute, from a folder of gzipped NDJSON, off the event loop.
import * as np from 'ndfold';
import { aggregate } from 'ndfold/promises';
import { toRows } from 'ndfold/table';

export async function routeHealth(folder: string) {
  const health = await aggregate(folder, {
    columns: { at: 'datetime64[ms]', 'req.path': 'text', status: 'int32', ms: 'float64' },
    derive: (t) => ({
      route: t['req.path'].map((path) => path?.replace(/\/\d+/g, '/:id')),
      minute: np.floorTime(t.at, '1m'),
      failed: t.status.greaterEqual(500),
      ms: t.ms,
    }),
    by: ['route', 'minute'],
    folds: { requests: ['count'], errorRate: ['mean', 'failed'], p99: ['nanquantile', 'ms', { q: 0.99 }] },
  });
  return toRows(health, { json: true });
}
