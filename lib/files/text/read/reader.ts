// One pass over a delimited text, whose bytes come in pieces of any size. It waits for the first lines, finds the
// layout in them, and then reads the rows.

import type { Dialect } from '../../../../types/text.js';
import { Gunzip } from '../../io/gunzip.js';
import { native, partOf } from '../native.js';
import { NO_DELIMITER, UNUSUAL_NEWLINES, type TableSettings } from '../settings.js';
import { findLayout, type Layout } from '../sniff/layout.js';
import { ByteQueue } from './byte-queue.js';
import { Decoding } from './decoding.js';
import { LONGEST_ROW, RowReader, rowTooLong } from './rows.js';
import type { Table } from './table.js';

/** Once this much has been left unread, the next try waits for more, which keeps the time linear. */
const LONG_WAIT = 64 * 1024;
/** So much of a source shows how many rows the whole has. */
const TELLING_BYTES = 2 ** 20;
const [LINE_FEED, RETURN] = [10, 13];

/** Excel's way of naming the delimiter, on a line of its own. */
const DELIMITER_LINE = /^"?sep=([^"\d\ufeff\r\n])"?[,;\t]*(?:\r\n?|\n)/i;

/** The line ends of mainframes and of Unicode count only in a text that has hardly any other. */
function findNewline(bytes: Buffer): string {
  const start = bytes.subarray(0, LONG_WAIT);
  if (start.subarray(0, -2).includes(LINE_FEED) || start.subarray(0, -2).includes(RETURN)) return '';
  return UNUSUAL_NEWLINES.find((newline) => start.includes(newline)) ?? '';
}

export interface ReaderOptions {
  /** Of the source, if that is known. */
  readonly size?: number | undefined;
  /** How many rows to hold before they are taken, given the number of columns. */
  readonly batchRows?: (columns: number) => number;
  /** It settles the layout on its first bytes, however few. */
  readonly isPreview?: boolean;
  readonly watchesHashes?: boolean;
}

export class TextReader {
  rows: RowReader | undefined;
  readonly decoding: Decoding;
  /** Those before the lines that decided the layout. */
  linesDropped = 0;
  private settings: TableSettings;
  private readonly gunzip: Gunzip;
  private readonly queue = new ByteQueue();
  private linesToSkip: number;
  private hasFirstLine = false;
  private waitsFor = 0;
  private bytesPushed = 0;

  constructor(
    private readonly table: Table,
    private readonly options: ReaderOptions = {},
  ) {
    this.settings = table.settings;
    this.gunzip = new Gunzip(this.settings.maxBytes);
    this.decoding = new Decoding(this.settings.encoding, options.isPreview ?? false);
    this.linesToSkip = this.settings.skiprows;
  }

  /** Whether `maxRows` rows have been read. */
  get finished(): boolean {
    return this.rows?.finished ?? false;
  }

  /** Where to put the next bytes, so that they need not be copied. */
  room(size: number): Buffer | undefined {
    return this.decoding.isUnchanged && !this.gunzip.expands ? this.queue.reserve(size) : undefined;
  }

  /** Reads the rows that these bytes complete. It yields whenever a batch is full. */
  *push(given: Uint8Array, last: boolean): Generator<void, void> {
    const { queue, options } = this;
    this.bytesPushed += given.length;
    for (const [bytes, isEnd] of this.gunzip.push(given, last)) {
      queue.append(this.decoding.push(bytes, isEnd));
      if (!isEnd && (queue.length === 0 || queue.length < this.waitsFor)) continue;
      const rows = (this.rows ??= this.start(isEnd));
      if (rows) {
        if (isEnd) this.endLastLine();
        const isTelling =
          options.size !== undefined && this.bytesPushed >= TELLING_BYTES && !this.gunzip.expands;
        const share = isTelling ? Math.min(1, this.bytesPushed / options.size) : 0;
        yield* rows.read(isEnd, {
          share,
          batchRows: options.batchRows?.(rows.pass.columns.length) ?? Infinity,
        });
        if (rows.finished) return;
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

  private endLastLine(): void {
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

  /** Undefined until enough lines have come. */
  private start(last: boolean): RowReader | undefined {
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
