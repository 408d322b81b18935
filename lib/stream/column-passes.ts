// Reading an input into a set of columns, a piece at a time.

import type { ColumnSet } from '../files/columns/column-sink.js';
import type { Input } from '../files/io/async-input.js';
import type { TableSettings } from '../files/text/settings.js';
import { TableReader } from '../files/text/table.js';

/** Parsing is on the event loop, and this much takes about a millisecond. */
const PIECE_BYTES = 256 * 1024;

const ignore = (): undefined => undefined;

/** Finds a file's types. If only the order of its dates is open, this stops as soon as that is not in doubt. */
export async function surveyColumns(
  input: Input,
  settings: TableSettings,
  set: ColumnSet,
  onlyDates: boolean,
): Promise<void> {
  const piece = Buffer.allocUnsafe(PIECE_BYTES);
  do {
    const table = new TableReader(settings, set.makeSink, false, ignore);
    for (let [bytes, count] = [0, 1]; count > 0 && !table.finished; bytes += count) {
      count = await input.read(piece, bytes);
      table.push(piece.subarray(0, count), count === 0);
      if (onlyDates && set.rows > 0 && set.columns?.every((column) => !column.isInDoubt)) return;
    }
  } while (set.isStale);
}

/** Yields after each piece. Until the set is fixed, the bytes are kept, to be read again if a type changes. */
export async function* readPieces(
  input: Input,
  settings: TableSettings,
  set: ColumnSet,
): AsyncGenerator<{ bytes: number; done: boolean }, void> {
  const piece = Buffer.allocUnsafe(PIECE_BYTES);
  const isFile = (await input.size()) !== undefined;
  const kept: Buffer[] = [];
  let table = new TableReader(settings, set.makeSink);
  for (let [bytes, done] = [0, false]; !done;) {
    const count = await (isFile ? input.read(piece, bytes) : input.readSome(piece));
    bytes += count;
    if (set.isFixed) kept.length = 0;
    else kept.push(Buffer.from(piece.subarray(0, count)));
    table.push(piece.subarray(0, count), count === 0);
    while (table.hasLayout && set.isStale)
      (table = new TableReader(settings, set.makeSink, false, ignore)).push(Buffer.concat(kept), count === 0);
    done = count === 0 || table.finished;
    if (table.hasLayout) yield { bytes, done };
  }
}
