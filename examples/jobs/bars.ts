// Price bars from ticks in time order, and the largest fall from an earlier peak.
import * as np from 'ndfold';

export function bars(file: string, step: string) {
  const {
    date,
    close: price,
    volume,
  } = np.loadColumns(file, { columns: { date: 'datetime64[s]', close: 'float64', volume: 'float64' } });
  const by = np.categorical(np.floorTime(date, step));
  return {
    start: by.categories,
    first: np.first(price, { by }),
    high: np.max(price, { by }),
    low: np.min(price, { by }),
    last: np.last(price, { by }),
    weightedMean: np.average(price, { by, weights: volume }),
    drawdown: 1 - price.divide(np.maximum.accumulate(price)).min(),
  };
}
