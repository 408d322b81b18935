// Standardises some columns of a table, and gives their correlations.
import * as np from 'ndfold';

export function correlations(file: string, names: string[]) {
  const table = np.loadtxt(file, { usecols: names, ndmin: 2 });
  const scores = table.subtract(table.mean(0));
  np.divide(scores, scores.std(0), { out: scores });
  return { scores, correlation: np.corrcoef(scores, { rowvar: false }) };
}
