// From a database driver's rows to a JSON report of one year, by month and region. Months with no orders are there too.
import * as np from 'ndfold';
import { fromRows, mask, toRows } from 'ndfold/table';

/** Drivers give a decimal as a string. */
export interface Order {
  placed: Date;
  region: string;
  amount: string;
}

export function monthlyReport(rows: Order[], year: number) {
  const all = fromRows(rows, { columns: { placed: 'datetime64[M]', region: 'text', amount: 'float64' } });
  const { placed, region, amount } = mask(all, np.datePart(all.placed, 'year').equal(year));
  const months = np.arange(`${year}-01`, `${year + 1}-01`, { dtype: 'datetime64[M]' });
  const by = np.categorical(
    { month: np.categorical(placed, { categories: months }), region },
    { complete: true },
  );
  const cents = np.sum(amount.multiply(100).round(), { by });
  return toRows({ ...by.categories, orders: by.counts, revenue: cents.divide(100) }, { json: true });
}
