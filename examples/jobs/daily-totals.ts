// Totals for each local day, with a running total and the mean of the days in the last week.
import * as np from 'ndfold';

export function dailyTotals(file: string, timeZone: string) {
  const { time, count } = np.loadColumns(file, { columns: { time: 'datetime64[s]', count: 'float64' } });
  const days = np.categorical(np.floorTime(time, '1D', { timeZone }));
  const total = np.sum(count, { by: days });
  // Half a day short of a week, since a change of clocks makes some weeks an hour shorter.
  const lastWeek = { span: '156h', over: days.categories };
  return {
    day: days.categories,
    total,
    running: np.cumsum(total),
    weekMean: np.mean(total, { window: lastWeek }),
  };
}
