// For each pair of symbols, the correlation of their returns over the last twelve dates. A symbol may lack some dates.
import * as np from 'ndfold';
import { pivot } from 'ndfold/table';

export function pairCorrelations(file: string) {
  const table = np.loadColumns(file, {
    columns: { symbol: 'text', date: 'datetime64[D]', price: 'float64' },
  });
  const {
    rows: dates,
    columns: symbols,
    values: prices,
  } = pivot(table, { rows: 'date', columns: 'symbol', values: 'price', fold: 'last' });
  const returns = prices.divide(np.shift(prices, 1)).subtract(1);
  const [left, right] = np.nonzero(np.triu(np.ones([symbols.size, symbols.size]), { k: 1 }));
  const correlations = np.correlation(returns.take(left, 1), returns.take(right, 1), {
    window: { size: 12, minCount: 12 },
  });
  return { dates, pairs: { left: symbols.take(left), right: symbols.take(right) }, correlations };
}
