// Puts late records into a series that is sorted by time, and mends its running totals.
import * as np from 'ndfold';

export function withLateRecords(seriesFile: string, lateFile: string) {
  const columns = { date: 'datetime64[s]', volume: 'int64' } as const;
  const series = np.loadColumns(seriesFile, { columns });
  const late = np.loadColumns(lateFile, { columns });
  const order = np.argsort(late.date);
  const dates = late.date.take(order);
  const places = np.searchsorted(series.date, dates, { side: 'right' });
  const volume = np.insert(series.volume, places, late.volume.take(order));
  return { date: np.insert(series.date, places, dates), volume, running: np.cumsum(volume) };
}
