// Reads the rows of a table whose layout is known, as they come into a queue.

import type { RowFault } from '../../../../types/text.js';
import { describe, ValueError } from '../../../base/errors.js';
import { FAULTS, native, newSeed, partOf, unpadded } from '../native.js';
import type { Layout } from '../sniff/layout.js';
import { cutLines, LineKind, type Row } from '../sniff/row.js';
import { LAST_ROWS } from '../totals.js';
import type { ByteQueue } from './byte-queue.js';
import { DelimitedConverting } from './checking.js';
import type { Scanned } from './converting.js';
import { LastRows } from './last-rows.js';
import { cellOf, quoteError, rowError } from './messages.js';
import { convertRows, LONGEST_ROW, type Pace, type Rows } from './pieces.js';
import type { Pass } from './table.js';

const [LINE_FEED, RETURN] = [10, 13];

export function rowTooLong(line: number): ValueError {
  return new ValueError(`line ${line}: no row ends within ${LONGEST_ROW} bytes; a quote may be left open`);
}

export class RowReader implements Rows {
  readonly handle: object;
  /** Whether it has skipped a comment, and whether a row has a `#`, if that is being watched. */
  hasComments = false;
  hasHashInRows: boolean | undefined;
  /** The bytes of a row that another way of quoting might read. */
  misquoted: Buffer | undefined;
  private readonly converting: DelimitedConverting;
  private readonly lastRows: LastRows | undefined;
  private rowsToSkip: number;
  private line: number;

  constructor(
    private readonly queue: ByteQueue,
    readonly pass: Pass<Layout>,
  ) {
    const { layout, table } = pass;
    this.handle = native.openReader(layout.dialect, layout.shape, newSeed());
    this.converting = new DelimitedConverting(this.handle, pass);
    this.lastRows = pass.looksForTotals ? new LastRows(layout, table.settings) : undefined;
    [this.line, this.rowsToSkip] = [layout.dataLine, layout.skipAfterHeader];
  }

  *read(pace: Pace): Generator<void, void> {
    const [{ pass, handle }, { isLast: last }] = [this, pace];
    const { maxRows, skipFooter = 0 } = pass.table.settings;
    const text = this.queue.padded(this.readableLength(last));
    const { rows, comments, fault, faultyRow } = native.scanRows(handle, text);
    const isFirstPiece = pass.rowsRead === 0;
    const scanned: Scanned = {
      text,
      cellAt: (row, column) =>
        cellOf(this.rowAt(text, row, rows), column, pass.layout, isFirstPiece && row === 0),
    };
    const skipped = Math.min(rows, this.rowsToSkip);
    this.hasComments ||= comments > 0;
    if (skipped > 0) {
      this.rowsToSkip -= skipped;
      this.dropBefore(text, skipped);
      return yield* this.read(pace);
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
    yield* convertRows(this.converting, scanned, sound, pace);
    if (sound < count) {
      const row = this.rowAt(text, sound, rows);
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
