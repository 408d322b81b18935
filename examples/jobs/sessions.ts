// Splits each user's events, which are in time order, wherever more than 30 minutes pass between two.
// Here the users are airports, and the events are departures.
import * as np from 'ndfold';

export function sessions(file: string) {
  const { origin: user, date } = np.loadColumns(file, { columns: { origin: 'text', date: 'datetime64[s]' } });
  const gap = date.subtract(np.shift(date, 1, { by: user }));
  // A user's first gap is NaT, which is not within any limit.
  const isStart = gap.lessEqual('30m').logicalNot();
  const by = np.categorical({ user, number: np.cumsum(isStart, { by: user }) });
  const start = np.first(date, { by });
  return {
    user: by.categories.user,
    start,
    length: np.last(date, { by }).subtract(start),
    events: by.counts,
  };
}
