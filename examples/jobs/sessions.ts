// Splits each visitor's clicks, which may be in any order, wherever more than 30 minutes pass between two.
import * as np from 'ndfold';
import { sortBy } from 'ndfold/table';

export function sessions(file: string) {
  const clicks = np.loadColumns(file, { columns: { visitor: 'text', date: 'datetime64[s]' } });
  const { visitor, date } = sortBy(clicks, 'date');
  // A visitor's first gap is NaT, which is not within any limit.
  const isStart = np.diff(date, { by: visitor }).lessEqual('30m').logicalNot();
  const by = np.categorical({ visitor, number: np.cumsum(isStart, { by: visitor }) });
  const start = np.first(date, { by });
  return {
    visitor: by.categories.visitor,
    start,
    length: np.last(date, { by }).subtract(start),
    events: by.counts,
  };
}
