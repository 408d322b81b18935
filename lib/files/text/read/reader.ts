// One pass over a delimited text. It waits for the first lines, finds the layout in them, and then reads the rows.

import type { Dialect } from '../../../../types/text.js';
import { native, partOf } from '../native.js';
import { NO_DELIMITER, UNUSUAL_NEWLINES, type TableSettings } from '../settings.js';
import { findLayout, type Layout } from '../sniff/layout.js';
import { otherQuotings } from '../sniff/quoting.js';
import { LONG_WAIT, LONGEST_ROW, PieceReader, type ReaderOptions } from './pieces.js';
import { RowReader, rowTooLong } from './rows.js';
import type { Table } from './table.js';

const [LINE_FEED, RETURN] = [10, 13];

/** Excel's way of naming the delimiter, on a line of its own. */
const DELIMITER_LINE = /^"?sep=([^"\d\ufeff\r\n])"?[,;\t]*(?:\r\n?|\n)/i;

/** The line ends of mainframes and of Unicode count only in a text that has hardly any other. */
function findNewline(bytes: Buffer): string {
  const start = bytes.subarray(0, LONG_WAIT);
  if (start.subarray(0, -2).includes(LINE_FEED) || start.subarray(0, -2).includes(RETURN)) return '';
  return UNUSUAL_NEWLINES.find((newline) => start.includes(newline)) ?? '';
}

export class TextReader extends PieceReader<RowReader> {
  /** Those before the lines that decided the layout. */
  linesDropped = 0;
  private linesToSkip = this.settings.skiprows;
  private hasFirstLine = false;

  constructor(
    private readonly table: Table<Layout>,
    options: ReaderOptions = {},
  ) {
    super(table.settings, options);
  }

  /** A fault of quoting after the first lines may go with another way of quoting. */
  override otherReadings(): TableSettings[] {
    const { settings } = this.table;
    const { misquoted, pass } = this.rows ?? {};
    if (!pass || !misquoted) return [];
    const { dialect } = pass.layout;
    return otherQuotings(dialect, misquoted, settings).map((quoting) => ({
      ...settings,
      ...quoting,
      delimiter: dialect.delimiter,
    }));
  }

  protected endLastLine(): void {
    const { queue } = this;
    const { newline = '' } = this.settings;
    const ending = queue.bytes.subarray(-4).toString();
    if (queue.length > 0 && !/[\n\r]$/.test(ending) && !(newline && ending.endsWith(newline)))
      queue.append(Uint8Array.of(LINE_FEED));
  }

  private dialect(): Dialect {
    const {
      delimiter = NO_DELIMITER,
      quote = '"',
      hasEscapes = false,
      newline = '',
      comments,
      hasHashComments,
      missing,
    } = this.settings;
    return {
      delimiter,
      quote,
      hasEscapes,
      newline,
      comments,
      hasHashComments,
      missing,
      trimsStart: false,
      trimsEnd: false,
    };
  }

  private wholeText(last: boolean): Buffer {
    const { queue } = this;
    return queue.padded(queue.length - Number(!last && queue.bytes.at(-1) === RETURN));
  }

  private dropLines(count: number, last: boolean): number {
    const { end, lacking } =
      count === 0 ? { end: 0, lacking: 0 } : native.passLines(this.wholeText(last), this.dialect(), count);
    this.queue.drop(end);
    return count - lacking;
  }

  /** Drops the lines of `skiprows`, and one that names the delimiter. False if more must come first. */
  private skipLines(last: boolean): boolean {
    const { queue, settings } = this;
    const skipped = this.dropLines(Math.min(this.linesToSkip, Number.MAX_SAFE_INTEGER), last);
    [this.linesToSkip, this.linesDropped] = [this.linesToSkip - skipped, this.linesDropped + skipped];
    if (!last && (this.linesToSkip > 0 || (queue.length < 64 && !queue.bytes.includes(LINE_FEED))))
      return false;
    const declared = settings.guesses ? DELIMITER_LINE.exec(queue.bytes.toString('utf8', 0, 1024)) : null;
    if (declared) {
      this.settings = { ...settings, delimiter: settings.delimiter ?? declared[1] };
      this.linesDropped += this.dropLines(1, last);
    }
    return true;
  }

  protected start(last: boolean): RowReader | undefined {
    const { queue, table, options } = this;
    this.settings = { ...this.settings, newline: this.settings.newline ?? findNewline(queue.bytes) };
    if (last) this.endLastLine();
    this.hasFirstLine ||= this.skipLines(last);
    const layout = this.hasFirstLine ? this.findLayout(last) : undefined;
    if (!layout) {
      if (queue.length > LONGEST_ROW) throw rowTooLong(this.linesDropped + 1);
      return undefined;
    }
    if (layout.note) {
      table.warn(
        'NDFOLD_DROPPED_NOTE',
        `line ${layout.note.line}, ${layout.note.excerpt()}, holds a number, and is left out as a note above the table. If it is one, skiprows says so; if it is data, give it a file of its own.`,
      );
    }
    this.dropLines(layout.dataLine - this.linesDropped - 1, last);
    table.mark ??= layout.mark;
    const rows = new RowReader(queue, table.begin(layout));
    if (options.watchesHashes) rows.hasHashInRows = false;
    return rows;
  }

  private findLayout(last: boolean): Layout | undefined {
    const [text, dialect] = [this.wholeText(last), this.dialect()];
    const { start, linesBefore, end, isEnough } = native.findSampleExtent(text, dialect);
    this.queue.drop(start);
    this.linesDropped += linesBefore;
    if (!isEnough && !last && !this.options.isPreview) return undefined;
    const lines = {
      text: partOf(text, start, end),
      firstLine: this.linesDropped + 1,
      isWholeText: last && end - start === this.queue.length,
    };
    return findLayout(lines, dialect, this.settings, (name) => this.decoding.spellingsOf(name));
  }
}
