// One file of any format, a batch of rows at a time.

import type { Options } from '../args/options.js';
import { checkOptionsOf, findFormat } from '../files/columns/format.js';
import type { FoundTable } from '../files/columns/found.js';
import { readFile, readWhole, recordOf } from '../files/columns/one-file.js';
import { toInput, type Input } from '../files/io/async-input.js';
import { runReadingLater } from '../files/io/reading.js';
import { readFooter } from '../files/parquet/footer.js';
import { ParquetReader } from '../files/parquet/reader.js';
import { readTable } from '../files/text/read/passes.js';
import type { RecordTable } from '../files/text/read/record.js';
import type { TableSettings } from '../files/text/settings.js';
import type { TableFormat } from '../../types/files.js';
import { Kind } from '../view/dtypes.js';
import { replayOf, type Replay } from './replay.js';

/** Parsing is on the event loop, and this much takes less than a millisecond. */
const PIECE_BYTES = 256 * 1024;

/** How many rows make a batch, given the number of columns. */
export type BatchRows = (columns: number) => number;

export interface OpenFile {
  readonly format: TableFormat;
  readonly source: Replay;
  /** Undefined for a stream. */
  readonly size: number | undefined;
}

/** Some rows, and how much of the file had been read by then. */
export interface FileBatch {
  readonly table: FoundTable;
  readonly bytes: number;
  readonly totalRows?: number;
}

export async function openFile(
  input: Input,
  options: Options,
  { isPart = false, maxBytes }: TableSettings,
): Promise<OpenFile> {
  const size = await input.size();
  const source = replayOf(input, size);
  const { format, isGzipped } = await runReadingLater(findFormat(options, input.path, !isPart), source);
  if (!isPart) checkOptionsOf(format, options);
  if (format !== 'parquet' || (size !== undefined && !isGzipped)) return { format, source, size };
  source.letGo();
  const whole = await runReadingLater(readWhole(maxBytes), source);
  return { format, source: replayOf(toInput(whole), whole.length), size: whole.length };
}

/** Its types, from all of its rows. */
export function surveyFile(
  { format, source, size = Infinity }: OpenFile,
  settings: TableSettings,
): Promise<FoundTable> {
  return runReadingLater(
    readFile(format, size, { settings, keepsValues: false, mostPieceBytes: PIECE_BYTES }, false),
    source,
  );
}

/** Finds the types that are open, from all of a file, or from the rows of a stream's first batch. */
async function surveyText(
  { format, source, size }: OpenFile,
  settings: TableSettings,
  batchRows: BatchRows,
): Promise<RecordTable> {
  const { specs, presets } = settings;
  const hasAllTypes = specs?.every(({ type }) => type !== undefined) ?? false;
  const hasOpenOrder = specs?.some(
    ({ type, format: own, dayFirst }) =>
      typeof type === 'object' &&
      type.kind === Kind.Datetime &&
      (own ?? dayFirst ?? settings.dayFirst) === undefined,
  );
  if (presets ?? (hasAllTypes && !hasOpenOrder)) return recordOf(format, settings, true);
  const passes = readTable(settings, {
    size,
    mostPieceBytes: PIECE_BYTES,
    makeTable: (chosen) => recordOf(format, chosen, false),
    isEnough({ columns = [] }, { rows }) {
      const rowsRead = rows?.pass.rowsRead ?? 0;
      if (size === undefined) return rowsRead >= batchRows(columns.length);
      return hasAllTypes && rowsRead > 0 && !columns.some((column) => column.hasOpenOrder || column.doubt);
    },
    collect: () => undefined,
  });
  return runReadingLater(passes, source);
}

async function* textBatches(
  file: OpenFile,
  settings: TableSettings,
  batchRows: BatchRows,
): AsyncGenerator<FileBatch, void> {
  const table = await surveyText(file, settings, batchRows);
  table.fix();
  file.source.letGo();
  const reader = table.open({ size: file.size, batchRows });
  const piece = Buffer.allocUnsafe(Math.min(PIECE_BYTES, (file.size ?? Infinity) + 4096));
  let [bytes, rows] = [0, 0];
  const takeBatch = (): FileBatch => {
    rows = reader.rows?.pass.rowsRead ?? 0;
    table.settle(rows);
    table.collect(reader);
    return { table: table.take(), bytes };
  };
  try {
    for (let count = 1; count > 0 && !reader.finished;) {
      count = await file.source.read(piece, bytes);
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

async function* rowGroups(
  { source, size = 0 }: OpenFile,
  settings: TableSettings,
): AsyncGenerator<FileBatch, void> {
  const footer = await runReadingLater(readFooter(size), source);
  const reader = new ParquetReader(footer, settings, {
    windowBytes: 4 * PIECE_BYTES,
    leavesTextsUnsorted: true,
  });
  try {
    const { rows: totalRows } = await runReadingLater(reader.survey(), source);
    if (totalRows === 0)
      yield { table: await runReadingLater(reader.read([]), source), bytes: size, totalRows };
    let rows = 0;
    for (const stretch of reader.stretches) {
      rows += stretch.rows;
      const table = await runReadingLater(reader.read([stretch]), source);
      yield { table, bytes: Math.round((size * rows) / totalRows), totalRows };
    }
  } finally {
    reader.close();
  }
}

/** Text comes in batches of `batchRows`, and Parquet a row group at a time. Even a file with no rows gives one. */
export function fileBatches(
  file: OpenFile,
  settings: TableSettings,
  batchRows: BatchRows,
): AsyncGenerator<FileBatch, void> {
  return file.format === 'parquet' ? rowGroups(file, settings) : textBatches(file, settings, batchRows);
}
