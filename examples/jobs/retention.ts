// Of the visitors who first came in each week, the share that came again so many weeks later.
import * as np from 'ndfold';
import { pivot } from 'ndfold/table';

export function retention(file: string) {
  const { visitor, date } = np.loadColumns(file, { columns: { visitor: 'text', date: 'datetime64[D]' } });
  const week = np.floorTime(date, '1W');
  const cohort = np.min(week, { by: visitor }).take(visitor.codes);
  const age = week.subtract(cohort).divide('7D');
  const ages = np.categorical(age, { categories: np.arange(age.max() + 1) });
  const grid = pivot(
    { cohort, ages, visitor },
    { rows: 'cohort', columns: 'ages', values: 'visitor', fold: 'countDistinct' },
  );
  const shares = grid.values.divide(grid.values.slice(':', ':1'));
  // A week that has not come yet is a gap, and not a share of 0.
  const oldest = np.max(week, { keepdims: true }).subtract(grid.rows).divide('7D');
  return {
    cohorts: grid.rows,
    shares: np.where(grid.columns.lessEqual(oldest.slice(':', null)), shares, NaN),
  };
}
