// One file of any format, a batch of rows at a time. Whoever runs this does the reading, at once or in a stream.

import type { TableFormat } from '../../../types/files.js';
import { Kind } from '../../view/dtypes.js';
import type { FoundTable } from '../columns/found.js';
import { recordOf } from '../columns/one-file.js';
import type { Reading, Wanted } from '../io/reading.js';
import type { Share } from '../many/shares.js';
import { readFooter } from '../parquet/footer.js';
import { ParquetReader, type Stretch } from '../parquet/reader.js';
import type { Column } from '../text/read/column.js';
import { DoubtError } from '../text/read/doubt.js';
import { feed, readTable } from '../text/read/passes.js';
import type { RecordTable } from '../text/read/record.js';
import type { Handover } from '../text/read/texts.js';
import type { TableSettings } from '../text/settings.js';

/** Long texts must not make a batch large. */
const MOST_BATCH_BYTES = 12 * 2 ** 20;

/** How many rows make a batch, given the number of columns. */
export type BatchRows = (columns: number) => number;

export interface Batching {
  readonly batchRows: BatchRows;
  /** For reading on the event loop. */
  readonly mostPieceBytes?: number | undefined;
  /**
   * How much of the text decides the types that are open, if it leaves no doubt. A later cell that does not fit is
   * then an error. By default all of a file decides, and a stream's first batch.
   */
  readonly decidingBytes?: number | undefined;
  /** For batches that go into folds, and so may have any length. */
  readonly handover?: Handover | undefined;
  /** The part of the file to read. Default: all. */
  readonly share?: Share | undefined;
  /** Says that the start will be read at most once more. */
  readonly onTyped?: () => void;
}

/** Some rows, and how much of the file had been read by then. */
export interface FileBatch {
  readonly table: FoundTable;
  readonly bytes: number;
  readonly totalRows?: number;
}

export type Batches = Generator<Wanted | FileBatch, void, number>;

/** Whether more cells could only add to its type, and not take back what it has shown. */
function isSettled(column: Column): boolean {
  const type = column.typeShown();
  return column.isHidden || (type !== undefined && type === column.typeShown(true));
}

function* survey(
  format: TableFormat,
  size: number | undefined,
  settings: TableSettings,
  batching: Batching,
): Reading<RecordTable> {
  const { specs, presets } = settings;
  const { batchRows, decidingBytes, mostPieceBytes } = batching;
  const trustsTypes = decidingBytes !== Infinity && (specs?.every(({ type }) => type !== undefined) ?? false);
  const hasOpenOrder = specs?.some(
    ({ type, format: own, dayFirst }) =>
      typeof type === 'object' &&
      type.kind === Kind.Datetime &&
      (own ?? dayFirst ?? settings.dayFirst) === undefined,
  );
  if (presets ?? (trustsTypes && !hasOpenOrder)) return recordOf(format, settings, true);
  return yield* readTable(settings, {
    size,
    mostPieceBytes,
    makeTable: (chosen) => recordOf(format, chosen, false),
    isEnough({ columns = [] }, { rows, bytesPushed }) {
      const rowsRead = rows?.pass.rowsRead ?? 0;
      const hasEnough = bytesPushed >= (decidingBytes ?? Infinity);
      if (size === undefined)
        return decidingBytes === undefined
          ? rowsRead >= batchRows(columns.length)
          : hasEnough && rowsRead > 0;
      if (rowsRead === 0 || columns.some((column) => column.hasOpenOrder || column.doubt)) return false;
      return trustsTypes || (hasEnough && columns.every(isSettled));
    },
    collect: () => undefined,
  });
}

function* textBatches(
  format: TableFormat,
  size: number | undefined,
  settings: TableSettings,
  batching: Batching,
): Batches {
  const { batchRows, mostPieceBytes, handover } = batching;
  const table = yield* survey(format, size, settings, batching);
  table.fix();
  table.handover = handover ?? 'given';
  batching.onTyped?.();
  const reader = table.open({ size, batchRows, batchBytes: handover && MOST_BATCH_BYTES });
  let rows = 0;
  const takeBatch = (): FileBatch => {
    if (size !== undefined && !settings.presets && table.columns?.some(({ isLate }) => isLate) && handover)
      throw new DoubtError('a field has come after the rows that decided the columns');
    rows = reader.rows?.pass.rowsRead ?? 0;
    table.settle(rows);
    table.collect(reader);
    return { table: table.take(), bytes: reader.bytesPushed };
  };
  try {
    yield* feed(table, reader, { size, mostPieceBytes }, takeBatch);
    if (rows === 0 || reader.rows?.pass.rowsHeld) yield takeBatch();
  } finally {
    reader.close();
    table.close();
  }
}

function* rowGroups(
  size: number,
  settings: TableSettings,
  { mostPieceBytes, batchRows, handover, share }: Batching,
): Batches {
  const whole = yield* readFooter(size);
  const footer =
    share && 'groups' in share ? { ...whole, groups: whole.groups.slice(...share.groups) } : whole;
  const reader = new ParquetReader(footer, settings, {
    windowBytes: mostPieceBytes,
    leavesTextsUnsorted: true,
  });
  try {
    const { rows: totalRows, columns } = yield* reader.survey();
    if (totalRows === 0) yield { table: yield* reader.read([]), bytes: size, totalRows };
    let [rows, held, stretches] = [0, 0, [] as Stretch[]];
    for (const stretch of reader.stretches) {
      stretches.push(stretch);
      [rows, held] = [rows + stretch.rows, held + stretch.rows];
      if (handover && rows < totalRows && 2 * held < batchRows(columns.length)) continue;
      yield { table: yield* reader.read(stretches), bytes: Math.round((size * rows) / totalRows), totalRows };
      [held, stretches] = [0, []];
    }
  } finally {
    reader.close();
  }
}

/**
 * Text comes in batches of `batchRows`, and Parquet in whole row groups. Even a file with no rows gives one. The size
 * is undefined for a stream, which cannot be Parquet.
 */
export function fileBatches(
  format: TableFormat,
  size: number | undefined,
  settings: TableSettings,
  batching: Batching,
): Batches {
  return format === 'parquet'
    ? rowGroups(size ?? 0, settings, batching)
    : textBatches(format, size, settings, batching);
}
