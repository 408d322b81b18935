// Reads one file of any format into a record, or finds its types. Each of these runs at once or in a stream.

import type { TableFormat } from '../../../types/files.js';
import { ValueError } from '../../base/errors.js';
import { Gunzip } from '../io/gunzip.js';
import type { Reading } from '../io/reading.js';
import { JsonRecord } from '../json/record.js';
import { readFooter, type Footer } from '../parquet/footer.js';
import { ParquetReader } from '../parquet/reader.js';
import { DelimitedRecord } from '../text/read/delimited-record.js';
import { readTable } from '../text/read/passes.js';
import type { RecordTable } from '../text/read/record.js';
import type { TableSettings } from '../text/settings.js';
import type { FoundTable } from './found.js';

const PIECE_BYTES = 64 * 1024;
const MOST_HELD_BYTES = 2 ** 30;

export function recordOf(format: TableFormat, settings: TableSettings, keepsValues: boolean): RecordTable {
  const table =
    format === 'csv' ? new DelimitedRecord(settings) : new JsonRecord(settings, format as 'json' | 'ndjson');
  return Object.assign(table, { keepsValues });
}

/** Parquet is read from its end, so one that comes in a stream or in gzip is held in memory first. */
export function* readWhole(maxBytes = MOST_HELD_BYTES): Reading<Buffer> {
  const [gunzip, pieces] = [new Gunzip(maxBytes), [] as Uint8Array[]];
  const into = Buffer.allocUnsafeSlow(PIECE_BYTES);
  try {
    for (let [position, count] = [0, 1]; count > 0; position += count) {
      count = yield { into, position };
      if (position + count > maxBytes)
        throw new ValueError(
          `it has more than ${maxBytes} bytes, and would be held whole; give its path, or raise maxBytes`,
        );
      for (const [bytes] of gunzip.push(into.subarray(0, count), count === 0))
        pieces.push(Buffer.from(bytes));
    }
  } finally {
    gunzip.close();
  }
  return Buffer.concat(pieces);
}

export interface Task {
  readonly settings: TableSettings;
  /** Otherwise only the types are sought. */
  readonly keepsValues: boolean;
  /** For reading on the event loop. */
  readonly mostPieceBytes?: number;
}

export function* readRowGroups(
  footer: Footer,
  { settings, keepsValues, mostPieceBytes }: Task,
): Reading<FoundTable> {
  const reader = new ParquetReader(footer, settings, { windowBytes: mostPieceBytes });
  try {
    return yield* keepsValues ? reader.read(reader.stretches) : reader.survey();
  } finally {
    reader.close();
  }
}

/** `describes` asks for the layout. */
export function* readFile(
  format: TableFormat,
  size: number,
  task: Task,
  describes = !task.keepsValues,
): Reading<FoundTable> {
  if (format === 'parquet') return yield* readRowGroups(yield* readFooter(size), task);
  const { settings, keepsValues, mostPieceBytes } = task;
  const layouts = new Map<RecordTable, FoundTable['layout']>();
  const table = yield* readTable(settings, {
    size,
    mostPieceBytes,
    watchesHashes: describes,
    makeTable: (chosen) => recordOf(format, chosen, keepsValues),
    collect(own, reader) {
      own.collect(reader);
      if (describes && !layouts.has(own)) layouts.set(own, own.describe(reader));
    },
  });
  return { ...table.take(), layout: layouts.get(table) };
}
