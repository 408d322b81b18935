// p50, p95 and p99 of the delay from each airport, and the five with the worst p99.
import * as np from 'ndfold';

export function worstDelays(file: string) {
  const { origin, delay } = np.loadColumns(file, { columns: { origin: 'text', delay: 'float64' } });
  const percentiles = np.nanpercentile(delay, [50, 95, 99], { by: origin });
  const [p50, p95, p99] = [0, 1, 2].map((row) => percentiles.slice(row));
  const [worst, which] = np.topK(p99, 5);
  return {
    airport: origin.categories.take(which),
    flights: origin.counts.take(which),
    p50: p50.take(which),
    p95: p95.take(which),
    p99: worst,
  };
}
