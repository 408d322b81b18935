// For each station, fills gaps and finds the readings beyond three standard deviations of its last 30.
import * as np from 'ndfold';

export function outliers(file: string) {
  const { location, wind } = np.loadColumns(file, { columns: { location: 'text', wind: 'float64' } });
  const filled = np.ffill(wind, { by: location });
  const recent = { by: location, window: { size: 30, minCount: 30 } };
  const distance = filled.subtract(np.mean(filled, recent)).abs();
  const rows = np.flatnonzero(distance.greater(np.std(filled, { ...recent, ddof: 1 }).multiply(3)));
  return { row: rows, location: location.take(rows), wind: filled.take(rows) };
}
