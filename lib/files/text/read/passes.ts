// Passes over a source that can be read again, for as long as some column needs one.

import { addon } from '../../../addon/binary.js';
import { warn } from '../../../base/warnings.js';
import type { Reading, Wanted } from '../../io/reading.js';
import type { TableSettings } from '../settings.js';
import type { PieceReader, ReaderOptions } from './pieces.js';
import type { Table } from './table.js';

const MIB = 2 ** 20;
const FIRST_PIECE_BYTES = 64 * 1024;

type OpenTable = Table<unknown> & { open(options: ReaderOptions): PieceReader };

export interface Passes<T extends OpenTable> extends ReaderOptions {
  makeTable(settings: TableSettings): T;
  /** By default, what all the cores' caches hold. */
  readonly mostPieceBytes?: number | undefined;
  /** Whether a pass may end before the text does. */
  isEnough?(table: T, reader: PieceReader): boolean;
  /** Called after each pass, while its reader is open. */
  collect(table: T, reader: PieceReader): void;
}

/** An empty read ends the source. Whenever a batch is full, it yields what `takeBatch` gives. */
export function* feed<T extends OpenTable, Batch = never>(
  table: T,
  reader: PieceReader,
  passes: Pick<Passes<T>, 'size' | 'mostPieceBytes' | 'isEnough'>,
  takeBatch?: () => Batch,
): Generator<Wanted | Batch, void, number> {
  const { size = Infinity } = passes;
  // Each column costs a little for each piece, so a wide table takes longer ones.
  const mostBytes = (): number =>
    passes.mostPieceBytes ??
    Math.max(
      2 * MIB,
      (addon.getThreads() * MIB) / 2,
      Math.min(16 * MIB, 4096 * (table.columns?.length ?? 0)),
    );
  let spare: Buffer | undefined;
  for (
    let [position, step] = [0, FIRST_PIECE_BYTES];
    !reader.finished;
    step = Math.min(4 * step, mostBytes())
  ) {
    // A byte more than is left shows the end at once.
    const wanted = position > size ? step : Math.min(step, size - position + 1);
    const into =
      reader.room(wanted) ??
      (spare = spare && spare.length >= wanted ? spare : Buffer.allocUnsafeSlow(wanted)).subarray(0, wanted);
    const count = yield { into, position };
    position += count;
    const last = count === 0 || (count < wanted && position === size);
    for (const full = reader.push(into.subarray(0, count), last); !full.next().done && takeBatch;)
      yield takeBatch();
    if (last || (reader.rows && passes.isEnough?.(table, reader))) return;
  }
}

/** A fault adds the settings that may not meet it to `retries`. */
function* attempt<T extends OpenTable>(
  settings: TableSettings,
  passes: Passes<T>,
  retries: TableSettings[],
): Reading<T> {
  const table = passes.makeTable(settings);
  const warnings = new Map<string, string>();
  table.warn = (code, message) => warnings.set(message, code);
  do {
    const reader = table.open(passes);
    try {
      yield* feed(table, reader, passes);
      table.settle(reader.rows?.pass.rowsRead ?? 0);
      passes.collect(table, reader);
    } catch (error) {
      retries.push(...reader.otherReadings());
      table.close();
      throw error;
    } finally {
      reader.close();
    }
  } while (table.isStale);
  for (const [message, code] of warnings) warn(code, message);
  return table;
}

/** Without `canRepeat`, the source is read once, in order. */
export function* readTable<T extends OpenTable>(
  settings: TableSettings,
  passes: Passes<T>,
  canRepeat = true,
): Reading<T> {
  const retries: TableSettings[] = [];
  try {
    return yield* attempt(settings, passes, retries);
  } catch (error) {
    for (const other of canRepeat ? retries : []) {
      try {
        return yield* attempt(other, passes, []);
      } catch {
        // The first reading's error is the one to give.
      }
    }
    throw error;
  }
}
