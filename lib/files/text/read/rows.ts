// Reads the rows of a table whose layout is known, as they come into a queue.

import type { RowFault } from '../../../../types/text.js';
import { describe, ValueError } from '../../../base/errors.js';
import { FAULTS, native, partOf, unpadded } from '../native.js';
import { cutLines, LineKind, type Row } from '../sniff/row.js';
import { LAST_ROWS } from '../totals.js';
import type { ByteQueue } from './byte-queue.js';
import { Converting, type Scanned } from './converting.js';
import { LastRows } from './last-rows.js';
import { quoteError, rowError } from './messages.js';
import type { Pass } from './table.js';

/** Without a limit, one stray quote would draw the whole file into memory. In UTF-8 a character has up to three. */
export const LONGEST_ROW = 3 * 32 * 2 ** 20;
const [LINE_FEED, RETURN] = [10, 13];

export function rowTooLong(line: number): ValueError {
  return new ValueError(`line ${line}: no row ends within ${LONGEST_ROW} bytes; a quote may be left open`);
}

/** Where the rows are to be taken, and what is known of their number. */
export interface Pace {
  /** The most that the outputs may hold. */
  readonly batchRows: number;
  /** How much of the source has come, or 0 if that says too little. */
  readonly share: number;
}

export class RowReader {
  readonly handle: object;
  /** Whether it has skipped a comment, and whether a row has a `#`, if that is being watched. */
  hasComments = false;
  hasHashInRows: boolean | undefined;
  /** The bytes of a row that another way of quoting might read. */
  misquoted: Buffer | undefined;
  private readonly converting: Converting;
  private readonly lastRows: LastRows | undefined;
  private rowsToSkip: number;
  private line: number;

  constructor(
    private readonly queue: ByteQueue,
    readonly pass: Pass,
  ) {
    const { layout, table } = pass;
    this.handle = native.openReader(layout.dialect, layout.shape, Math.floor(Math.random() * 2 ** 53));
    this.converting = new Converting(this.handle, pass);
    this.lastRows = pass.looksForTotals ? new LastRows(layout, table.settings) : undefined;
    [this.line, this.rowsToSkip] = [layout.dataLine, layout.skipAfterHeader];
  }

  /** Whether `maxRows` rows have been read. */
  get finished(): boolean {
    return this.pass.rowsRead === this.pass.table.settings.maxRows;
  }

  /** Reads the whole rows that are in the queue, and drops them from it. It yields when the outputs are full. */
  *read(last: boolean, pace: Pace): Generator<void, void> {
    const { pass, handle } = this;
    const { maxRows, skipFooter = 0 } = pass.table.settings;
    if (this.finished) return;
    const text = this.queue.padded(this.readableLength(last));
    const { rows, comments, fault, faultyRow } = native.scanRows(handle, text);
    const scanned: Scanned = { text, rowAt: (row) => this.rowAt(text, row, rows) };
    const skipped = Math.min(rows, this.rowsToSkip);
    this.hasComments ||= comments > 0;
    if (skipped > 0) {
      this.rowsToSkip -= skipped;
      this.dropBefore(text, skipped);
      return yield* this.read(last, pace);
    }
    if (this.hasHashInRows === false) this.hasHashInRows = native.rowsHaveHash(handle, text);

    const whole = native.placeOfRow(handle, text, rows);
    const rest = unpadded(text).subarray(whole.start);
    // An open quote hides where the rows end, so there is no footer.
    const count = Math.min(
      Math.max(0, rows - (last && rest.length > 0 ? 0 : skipFooter)),
      maxRows - pass.rowsRead,
    );
    const sound = fault === 0 ? count : Math.min(count, faultyRow);
    const expected = last || pace.share === 0 ? 0 : (1.03 * (pass.rowsRead + count)) / pace.share;
    for (let first = 0; first < sound;) {
      const part = Math.min(sound - first, pace.batchRows - pass.rowsHeld);
      const needed = pass.rowsHeld + part;
      const wanted = last
        ? needed
        : Math.ceil(
            Math.min(pace.batchRows, maxRows, expected > 0 ? Math.max(expected, 1.1 * needed) : 4 * needed),
          );
      this.converting.convert({ ...scanned, first, count: part, wanted });
      [first, pass.rowsRead, pass.rowsHeld] = [first + part, pass.rowsRead + part, needed];
      if (needed === pace.batchRows) yield;
    }
    if (sound < count) {
      const row = scanned.rowAt(sound);
      this.misquoted = Buffer.from(
        unpadded(text)
          .subarray(native.placeOfRow(handle, text, sound).start)
          .subarray(0, 2 ** 20),
      );
      throw rowError(FAULTS[fault] as RowFault, row, pass.layout, pass.table.settings);
    }
    if (pass.rowsRead === maxRows) return;
    if (rest.length > (last ? 0 : LONGEST_ROW)) {
      this.misquoted = Buffer.from(rest.subarray(0, 2 ** 20));
      const line = this.line + whole.line;
      throw last
        ? quoteError(line, describe(/.*/.exec(rest.toString('utf8', 0, 256))?.[0]), 'is never closed')
        : rowTooLong(line);
    }
    if (count > 0) this.keepLastRows(text, count);
    this.dropBefore(text, count);
    if (last) this.lastRows?.check(pass.columns, pass.rowsRead, pass.table.mark);
  }

  close(): void {
    native.closeReader(this.handle);
  }

  /** Never half of a CRLF, nor blank lines that may turn out to end the text, if those are no rows. */
  private readableLength(last: boolean): number {
    const { bytes } = this.queue;
    const length = bytes.length - Number(!last && bytes.at(-1) === RETURN);
    const { blankRows, dialect } = this.pass.layout;
    if (blankRows !== 'trim') return length;
    const blanks = new Uint8Array(256);
    for (const byte of Buffer.from(` \t\r\n\x1a${dialect.delimiter}`)) blanks[byte] = 1;
    let end = length;
    while (end > 0 && blanks[bytes[end - 1]] === 1) end--;
    if (end === 0) return 0;
    while (end < length && bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
    return Math.min(length, end + (bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1));
  }

  private rowAt(text: Buffer, row: number, rows: number): Row {
    const { dialect, shape } = this.pass.layout;
    const [{ start, line }, next] = [row, Math.min(row + 1, rows)].map((each) =>
      native.placeOfRow(this.handle, text, each),
    );
    const own = partOf(text, start, next.start);
    const { lines } = cutLines(own, this.line + line, dialect, { ...shape, keepsBlankRows: true }, 1);
    const found = lines.find(({ lineKind }) => lineKind !== LineKind.Comment);
    return found ?? lines[0];
  }

  private keepLastRows(text: Buffer, count: number): void {
    if (!this.lastRows) return;
    const [first, end] = [Math.max(0, count - LAST_ROWS), count].map((row) =>
      native.placeOfRow(this.handle, text, row),
    );
    this.lastRows.add(unpadded(text).subarray(first.start, end.start), this.line + first.line, count);
  }

  private dropBefore(text: Buffer, row: number): void {
    const { start, line } = native.placeOfRow(this.handle, text, row);
    this.queue.drop(start);
    this.line += line;
  }
}
