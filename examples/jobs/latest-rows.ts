// The latest row for each id, from exports that overlap, as one Parquet file. Of two with one time, the later file's wins.
import * as np from 'ndfold';
import { columnNames, distinct, sortBy } from 'ndfold/table';

export function latestRows(exports: string[], target: string) {
  const all = np.loadColumns(exports);
  const latest = distinct(sortBy(all, ['id', 'updated']), 'id', { keep: 'last' });
  np.saveColumns(target, latest, { columns: columnNames(latest) });
  return { read: all.id.size, written: latest.id.size };
}
