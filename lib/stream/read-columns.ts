import type { Readable } from 'node:stream';
import type { NoOptions, Only } from '../../types/arrays.js';
import type { ColumnsOf, ColumnsOptions } from '../../types/files.js';
import { toColumnSettings, toPublic } from '../files/columns/options.js';
import { toInput } from '../files/io/async-input.js';
import { runReadingLater } from '../files/io/reading.js';
import { COLUMN_OPTIONS } from '../files/text/option-names.js';
import { readTable } from '../files/text/read/passes.js';
import { TextReader } from '../files/text/read/reader.js';
import { RecordTable } from '../files/text/read/record.js';
import type { TableSettings } from '../files/text/settings.js';
import { Kind } from '../view/dtypes.js';
import { attributed, toBatchRows, toReadable, toStreamOptions } from './batches.js';
import type { ReadOptions, StreamSource } from './options.js';
import { replayOf, type Replay } from './replay.js';

export type ReadColumnsOptions = ReadOptions & ColumnsOptions;

/** A Readable in object mode. */
export type RecordStream<Batch> = { [Symbol.asyncIterator](): NodeJS.AsyncIterator<Batch> } & Readable;

/** Parsing is on the event loop, and this much takes less than a millisecond. */
const PIECE_BYTES = 256 * 1024;

/** Finds the types that are open, from all of a file, or from the rows of a stream's first batch. */
async function survey(
  settings: TableSettings,
  source: Replay,
  size: number | undefined,
  batchRows: (columns: number) => number,
): Promise<RecordTable> {
  const { specs } = settings;
  const hasAllTypes = specs?.every(({ type }) => type !== undefined) ?? false;
  const hasOpenOrder = specs?.some(
    ({ type, format, dayFirst }) =>
      typeof type === 'object' &&
      type.kind === Kind.Datetime &&
      (format ?? dayFirst ?? settings.dayFirst) === undefined,
  );
  if (hasAllTypes && !hasOpenOrder) return new RecordTable(settings);
  const passes = readTable(settings, {
    size,
    mostPieceBytes: PIECE_BYTES,
    makeTable: (chosen) => Object.assign(new RecordTable(chosen), { keepsValues: false }),
    isEnough({ columns = [] }, { rows }) {
      const rowsRead = rows?.pass.rowsRead ?? 0;
      if (size === undefined) return rowsRead >= batchRows(columns.length);
      return hasAllTypes && rowsRead > 0 && !columns.some((column) => column.hasOpenOrder || column.doubt);
    },
    collect: () => undefined,
  });
  return runReadingLater(passes, source);
}

/**
 * Delimited text as records of columns, a batch of rows at a time. If any type is left to be found, a file is read
 * twice, so that all its rows decide. A stream cannot be, so there the first batch decides, and a later cell that
 * does not fit is an error.
 */
export function readColumns<const O extends ReadColumnsOptions = NoOptions>(
  source: StreamSource,
  options?: Only<O, ReadColumnsOptions> & ReadColumnsOptions,
): RecordStream<ColumnsOf<O>> {
  return attributed('readColumns', () => {
    const given = toStreamOptions(options, ['rows', ...COLUMN_OPTIONS]);
    const settings = toColumnSettings(given);
    const rowsOfBatch = toBatchRows(given.rows);
    const batchRows = (columns: number): number => rowsOfBatch(8 * Math.max(1, columns));
    const input = toInput(source);

    async function* batches(): AsyncGenerator<object, void> {
      const totalBytes = await input.size();
      const replay = replayOf(input, totalBytes);
      const table = await survey(settings, replay, totalBytes, batchRows);
      [table.keepsValues, table.isFixed] = [true, true];
      replay.letGo();
      const reader = new TextReader(table, { size: totalBytes, batchRows });
      const piece = Buffer.allocUnsafe(PIECE_BYTES);
      let [bytes, rows] = [0, 0];
      const takeBatch = (): object => {
        rows = reader.rows?.pass.rowsRead ?? 0;
        table.settle(rows);
        table.collect(reader);
        given.onProgress?.({ rows, bytes, totalRows: undefined, totalBytes });
        return Object.fromEntries(toPublic(table.take()));
      };
      try {
        for (let count = 1; count > 0 && !reader.finished;) {
          count = await replay.read(piece, bytes);
          bytes += count;
          for (const full = reader.push(piece.subarray(0, count), count === 0); !full.next().done;)
            yield takeBatch();
        }
        if (rows === 0 || reader.rows?.pass.rowsHeld) yield takeBatch();
      } finally {
        reader.close();
        table.close();
      }
    }
    return toReadable('readColumns', input, batches(), given.signal);
  });
}
