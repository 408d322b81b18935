// One pass over a text of any format, whose bytes come in pieces of any size. It expands and decodes them, and has
// the format's reader take rows from them.

import { Gunzip } from '../../io/gunzip.js';
import type { TableSettings } from '../settings.js';
import { ByteQueue } from './byte-queue.js';
import type { Converting, Scanned } from './converting.js';
import { Decoding } from './decoding.js';
import type { Pass } from './table.js';

/** Without a limit, one stray quote would draw the whole file into memory. In UTF-8 a character has up to three. */
export const LONGEST_ROW = 3 * 32 * 2 ** 20;
/** Once this much has been left unread, the next try waits for more, which keeps the time linear. */
export const LONG_WAIT = 64 * 1024;
/** So much of a source shows how many rows the whole has. */
const TELLING_BYTES = 2 ** 20;

export interface ReaderOptions {
  /** Of the source, if that is known. */
  readonly size?: number | undefined;
  /** How many rows to hold before they are taken, given the number of columns. */
  readonly batchRows?: (columns: number) => number;
  /** A batch also ends after about this much text. */
  readonly batchBytes?: number | undefined;
  /** It settles the encoding and the layout on its first bytes, however few. */
  readonly isPreview?: boolean;
  readonly watchesHashes?: boolean;
}

/** Where the rows are to be taken, and what is known of their number. */
export interface Pace {
  /** The most that the outputs may hold. */
  readonly batchRows: number;
  /** How much of the source has come, or 0 if that says too little. */
  readonly share: number;
  readonly isLast: boolean;
}

export interface Rows {
  /** The addon's reader. */
  readonly handle: object;
  readonly pass: Pass<unknown>;
  /** Reads the whole rows that are in the queue, and drops them from it. It yields when the outputs are full. */
  read(pace: Pace): Generator<void, void>;
  close(): void;
}

/** Converts the first `count` rows that have been scanned. It yields when the outputs are full. */
export function* convertRows(
  converting: Converting,
  scanned: Scanned,
  count: number,
  { batchRows, share, isLast }: Pace,
): Generator<void, void> {
  const { pass } = converting;
  const most = Math.min(batchRows, pass.table.settings.maxRows);
  const expected = isLast || share === 0 ? 0 : (1.03 * (pass.rowsRead + count)) / share;
  for (let first = 0; first < count;) {
    const part = Math.min(count - first, batchRows - pass.rowsHeld);
    const needed = pass.rowsHeld + part;
    const wanted = isLast
      ? needed
      : Math.ceil(Math.min(most, expected > 0 ? Math.max(expected, 1.1 * needed) : 4 * needed));
    converting.convert({ ...scanned, first, count: part, wanted });
    [first, pass.rowsRead, pass.rowsHeld] = [first + part, pass.rowsRead + part, needed];
    if (needed === batchRows) yield;
  }
}

export abstract class PieceReader<OwnRows extends Rows = Rows> {
  rows: OwnRows | undefined;
  bytesPushed = 0;
  readonly decoding: Decoding;
  protected readonly queue = new ByteQueue();
  private readonly gunzip: Gunzip;
  private waitsFor = 0;
  private bytesHeld = 0;

  constructor(
    protected settings: TableSettings,
    protected readonly options: ReaderOptions,
  ) {
    this.gunzip = new Gunzip(settings.maxBytes);
    this.decoding = new Decoding(settings.encoding, options.isPreview ?? false);
  }

  /** Whether `maxRows` rows have been read. */
  get finished(): boolean {
    return this.rows?.pass.rowsRead === this.settings.maxRows;
  }

  /** Where to put the next bytes, so that they need not be copied. */
  room(size: number): Buffer | undefined {
    return this.decoding.isUnchanged && !this.gunzip.expands ? this.queue.reserve(size) : undefined;
  }

  /** Reads the rows that these bytes complete. It yields whenever a batch is full. */
  *push(given: Uint8Array, last: boolean): Generator<void, void> {
    const { queue, options } = this;
    this.bytesPushed += given.length;
    for (const [bytes, isLast] of this.gunzip.push(given, last)) {
      queue.append(this.decoding.push(bytes, isLast));
      if (!isLast && (queue.length === 0 || queue.length < this.waitsFor)) continue;
      const rows = (this.rows ??= this.start(isLast));
      if (rows) {
        if (isLast) this.endLastLine();
        const isTelling =
          options.size !== undefined && this.bytesPushed >= TELLING_BYTES && !this.gunzip.expands;
        const share = isTelling ? Math.min(1, this.bytesPushed / options.size) : 0;
        const batchRows = options.batchRows?.(rows.pass.columns.length) ?? Infinity;
        const [held, read] = [rows.pass.rowsHeld, rows.pass.rowsRead];
        if (!this.finished) yield* rows.read({ share, batchRows, isLast });
        if (this.finished) return;
        const hasGivenOut = rows.pass.rowsHeld < held + rows.pass.rowsRead - read;
        this.bytesHeld = (hasGivenOut || held === 0 ? 0 : this.bytesHeld) + bytes.length;
        if (rows.pass.rowsHeld > 0 && this.bytesHeld >= (options.batchBytes ?? Infinity)) yield;
      }
      this.waitsFor = queue.length > LONG_WAIT ? queue.length + Math.min(queue.length, LONGEST_ROW / 4) : 0;
    }
  }

  /** The same, where no batch is ever full. */
  pushAll(bytes: Uint8Array, last: boolean): void {
    this.push(bytes, last).next();
  }

  close(): void {
    for (const part of [this.gunzip, this.decoding, this.queue, this.rows]) part?.close();
  }

  /** After a fault, the other settings that may not meet it. */
  otherReadings(): TableSettings[] {
    return [];
  }

  /** Undefined until enough has come. */
  protected abstract start(last: boolean): OwnRows | undefined;

  protected abstract endLastLine(): void;
}
