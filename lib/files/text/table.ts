// The bytes of a delimited text, in pieces of any size, to blocks of rows. The addon reads the rows that are
// plain, and the first lines and any others are decoded and read here.

import { StringDecoder } from 'node:string_decoder';
import { describe, ValueError } from '../../base/errors.js';
import { warn } from '../../base/warnings.js';
import type { View } from '../../view/view.js';
import { Gunzip } from '../io/gunzip.js';
import type { Reader } from '../io/readers.js';
import { ByteQueue } from './byte-queue.js';
import { Decoding } from './decoding.js';
import { declaredDelimiter, makePlan } from './plan.js';
import { RowReader, type Warn } from './rows.js';
import { SampleExtent } from './sample-extent.js';
import type { TableSettings } from './settings.js';
import type { MakeSink } from './sink.js';
import { TextBuffer } from './text-buffer.js';

/** Without a limit, one stray quote would draw the whole file into memory. */
const LONGEST_ROW = 32 * 1024 * 1024;
/** Once this much has been left unread, the next try waits for twice as much, which keeps the time linear. */
const LONG_WAIT = 64 * 1024;
/** Small enough that a piece's strings die young, which V8 collects at little cost. */
const MOST_DECODED = 64 * 1024;
/** A longer sample would take too much of the heap as one string. */
const LONGEST_GIVEN_BACK = 512 * 1024;
const SAMPLE_STEP = 8 * 1024;
/** How much the addon is given: little after an odd row, so that its threads do not work in vain. */
const BULK_BYTES = { least: 64 * 1024, most: 8 * 1024 * 1024 };
const [LINE_FEED, RETURN] = [10, 13];

export class TableReader<Block = View> {
  private readonly gunzip: Gunzip;
  private readonly decoding: Decoding;
  private readonly queue = new ByteQueue();
  private readonly decoder = new StringDecoder('utf8');
  private readonly text = new TextBuffer();
  private readonly extent: SampleExtent;
  private rows: RowReader<Block> | undefined;
  private linesSkipped = 0;
  private hasFirstLine = false;
  private leftUnread = 0;
  private isAtLineStart = true;
  private bulkBytes = BULK_BYTES.most;
  /** Grows while the addon gets nowhere, so that a file of odd rows does not pay for a try at each. */
  private decodedBytes = 0;

  /** A `preview` settles the layout on its first bytes, however few, and gives no warnings. */
  constructor(
    private settings: TableSettings,
    private readonly makeSink: MakeSink<Block>,
    private readonly preview = false,
    private readonly report: Warn = preview ? () => undefined : warn,
  ) {
    this.gunzip = new Gunzip(settings.maxBytes);
    this.decoding = new Decoding(settings.encoding, preview);
    this.extent = new SampleExtent(this.text, settings.comments);
  }

  get hasLayout(): boolean {
    return this.rows !== undefined;
  }

  /** Whether `maxRows` rows have been read. */
  get finished(): boolean {
    return this.rows?.finished ?? false;
  }

  /** Those of the columns that are read, once a header has been seen. */
  get names(): string[] | undefined {
    return this.rows?.names();
  }

  /** Reads a whole source, unless `goesOn` says to stop. */
  readAll(source: Reader, goesOn = (): boolean => true): Block[] {
    const blocks: Block[] = [];
    try {
      for (
        let [size, last] = [MOST_DECODED, false];
        !last && !this.finished && goesOn();
        size = Math.min(4 * size, BULK_BYTES.most / 2)
      ) {
        const piece =
          this.decoding.isUnchanged && !this.gunzip.expands
            ? this.queue.reserve(size)
            : Buffer.allocUnsafe((size = MOST_DECODED));
        const count = source.read(piece);
        last = count < size;
        for (const block of this.push(piece.subarray(0, count), last)) blocks.push(block);
      }
    } finally {
      for (const part of [this.gunzip, this.queue, this.rows?.cells]) part?.close();
    }
    return blocks;
  }

  /** The rows that these bytes complete, in blocks. The last bytes give at least one, if only an empty one. */
  push(given: Uint8Array, last: boolean): Block[] {
    for (const [bytes, isEnd] of this.gunzip.push(given, last)) {
      this.queue.append(this.decoding.push(bytes, isEnd));
      this.readQueue(isEnd);
      if (this.finished) break;
    }
    return this.rows?.takeBlocks(last) ?? [];
  }

  private readQueue(last: boolean): void {
    const { queue, text } = this;
    let decoded = 0;
    while (!this.finished) {
      if (
        this.rows?.readsInBulk &&
        text.length === 0 &&
        this.isAtLineStart &&
        !this.readBulk(this.rows, last)
      )
        return;
      if (this.rows?.finished) return;
      const count = this.nextCut(last);
      const isEnd = last && count === queue.length;
      if (count === 0 && !isEnd) return;
      this.decode(count, isEnd);
      decoded += count;
      if (!this.rows) {
        this.rows = this.start(isEnd);
        if (this.rows?.readsInBulk && this.giveBack(decoded)) continue;
      }
      this.readText(isEnd);
      if (isEnd) return;
    }
  }

  /** False if all that is left is the start of a row. */
  private readBulk(rows: RowReader<Block>, last: boolean): boolean {
    const { queue } = this;
    while (queue.length > 0 && !rows.finished) {
      const { bytes, metOddRow } = rows.readBulk(queue.padded(Math.min(queue.length, this.bulkBytes)));
      queue.drop(bytes);
      if (bytes > 0) this.decodedBytes = 0;
      this.bulkBytes = metOddRow ? BULK_BYTES.least : Math.min(2 * this.bulkBytes, BULK_BYTES.most);
      if (metOddRow) return true;
      if (bytes === 0) break;
    }
    return last || queue.length >= BULK_BYTES.least || queue.bytes.subarray(0, -1).includes(RETURN);
  }

  /** How many bytes to decode next: whole lines if there are any, and never half of a CRLF. */
  private nextCut(last: boolean): number {
    const { bytes } = this.queue;
    const least = this.rows ? (this.rows.readsInBulk ? this.decodedBytes : MOST_DECODED) : SAMPLE_STEP;
    this.decodedBytes = Math.min(2 * this.decodedBytes + 16, MOST_DECODED);
    const near = bytes.subarray(0, least + MOST_DECODED);
    const lineEnd = near.indexOf(LINE_FEED, least);
    if (lineEnd >= 0) return lineEnd + 1;
    return near.length - Number(near.at(-1) === RETURN && !(last && near.length === bytes.length));
  }

  private decode(count: number, isEnd: boolean): void {
    const bytes = this.queue.bytes.subarray(0, count);
    const decoded = this.decoder.write(bytes) + (isEnd ? this.decoder.end() : '');
    this.decoding.hasBadBytes ||= decoded.includes('\ufffd') && !bytes.includes('\ufffd');
    this.isAtLineStart = bytes.at(-1) === LINE_FEED;
    this.queue.drop(count);
    this.text.append(decoded);
    if (isEnd && this.text.length > this.text.wholeLines) this.text.append('\n');
  }

  /** Returns the rows of the sample to the queue, if they are still just before its start. */
  private giveBack(decoded: number): boolean {
    const { text } = this;
    if (text.length > LONGEST_GIVEN_BACK) return false;
    const bytes = Buffer.byteLength(text.original(0, text.length));
    if (bytes > decoded || bytes === 0 || !this.isAtLineStart || this.decoding.hasBadBytes) return false;
    text.drop(text.length);
    this.queue.restore(bytes);
    this.decodedBytes = 0;
    return true;
  }

  private readText(last: boolean): void {
    const { text, rows } = this;
    const mustWait =
      this.leftUnread > LONG_WAIT &&
      text.length <= Math.min(2 * this.leftUnread, this.leftUnread + LONGEST_ROW / 4);
    if (rows && mustWait && !last) return;
    rows?.read(last);
    if (rows) this.leftUnread = text.length;
    if (text.length - (rows?.unfinishedAt ?? text.wholeLines) > LONGEST_ROW && !this.finished) {
      const line = rows?.line ?? this.linesSkipped + this.extent.linesSeen + 1;
      throw new ValueError(
        `line ${line}: no row ends within ${LONGEST_ROW} characters; a quote may be left open`,
      );
    }
  }

  /** Drops the lines of `skiprows`, and one that names the delimiter. False if more must come first. */
  private skipLines(): boolean {
    const { text, settings } = this;
    let at = 0;
    for (; this.linesSkipped < settings.skiprows && at < text.wholeLines; this.linesSkipped++)
      at = text.nextLine(at);
    text.drop(at);
    if (text.wholeLines === 0) return false;
    const declared = declaredDelimiter(text.excerpt(0));
    if (declared === undefined) return true;
    this.settings = { ...settings, delimiter: settings.delimiter ?? declared };
    text.drop(text.nextLine(0));
    this.linesSkipped++;
    return true;
  }

  /** Undefined until enough lines have come. */
  private start(last: boolean): RowReader<Block> | undefined {
    const { text, extent, report } = this;
    this.hasFirstLine ||= this.skipLines();
    const isEnough = this.hasFirstLine && extent.extend();
    if (!isEnough && !last && !(this.preview && this.queue.length <= 1)) return undefined;
    const firstLine = this.linesSkipped + extent.linesDropped + 1;
    const lines = { text, end: extent.end, firstLine, isWholeText: !isEnough && last };
    const plan = makePlan(lines, this.settings, (name) => this.decoding.spellingsOf(name));
    if (plan.note) {
      report(
        'NDFOLD_DROPPED_NOTE',
        `line ${plan.note.line}, ${describe(text.excerpt(plan.note.start))}, holds a number, and is left out as a note above the table. If it is one, skiprows says so; if it is data, give it a file of its own.`,
      );
    }
    return new RowReader(
      text,
      firstLine,
      plan,
      this.settings,
      this.makeSink(plan, this.settings, this.decoding),
      report,
    );
  }
}
