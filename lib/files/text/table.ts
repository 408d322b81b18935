// The bytes of a delimited text, in pieces of any size, to blocks of rows.

import { describe, ValueError } from '../../base/errors.js';
import { warn } from '../../base/warnings.js';
import type { View } from '../../view/view.js';
import { Decoding } from './decoding.js';
import { declaredDelimiter, makePlan } from './plan.js';
import { RowReader, type Warn } from './rows.js';
import { SampleExtent } from './sample-extent.js';
import type { TableSettings } from './settings.js';
import { TextBuffer } from './text-buffer.js';

/** Without a limit, one stray quote would draw the whole file into memory. */
const LONGEST_ROW = 32 * 1024 * 1024;
/** Once this much has been left unread, the next try waits for twice as much, which keeps the time linear. */
const LONG_WAIT = 64 * 1024;

export class TableReader {
  private readonly decoding: Decoding;
  private readonly text = new TextBuffer();
  private readonly extent: SampleExtent;
  private rows: RowReader | undefined;
  private linesSkipped = 0;
  private hasFirstLine = false;
  private leftUnread = 0;

  /** A `preview` settles the layout on its first bytes, however few, and gives no warnings. */
  constructor(
    private settings: TableSettings,
    private readonly preview = false,
  ) {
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

  /** The rows that these bytes complete, in blocks. The last bytes give at least one, if only an empty one. */
  push(bytes: Uint8Array, last: boolean): View[] {
    const { text } = this;
    text.append(this.decoding.push(bytes, last));
    if (last && text.length > text.wholeLines) text.append('\n');
    const rows = (this.rows ??= this.start(last));
    const mustWait =
      this.leftUnread > LONG_WAIT &&
      text.length <= Math.min(2 * this.leftUnread, this.leftUnread + LONGEST_ROW / 4);
    if (rows && mustWait && !last) return [];
    const blocks = rows?.read(last) ?? [];
    if (rows) this.leftUnread = text.length;
    if (text.length - (rows?.unfinishedAt ?? text.wholeLines) > LONGEST_ROW && !this.finished) {
      const line = rows?.line ?? this.linesSkipped + this.extent.linesSeen + 1;
      throw new ValueError(
        `line ${line}: no row ends within ${LONGEST_ROW} characters; a quote may be left open`,
      );
    }
    return blocks;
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
  private start(last: boolean): RowReader | undefined {
    const { text, extent } = this;
    this.hasFirstLine ||= this.skipLines();
    const isEnough = this.hasFirstLine && extent.extend();
    if (!isEnough && !last && !this.preview) return undefined;
    const firstLine = this.linesSkipped + extent.linesDropped + 1;
    const lines = { text, end: extent.end, firstLine, isWholeText: !isEnough && last };
    const plan = makePlan(lines, this.settings, (name) => this.decoding.spellingsOf(name));
    const report: Warn = this.preview ? () => undefined : warn;
    if (plan.note) {
      report(
        'NDFOLD_DROPPED_NOTE',
        `line ${plan.note.line}, ${describe(text.excerpt(plan.note.start))}, holds a number, and is left out as a note above the table. If it is one, skiprows says so; if it is data, give it a file of its own.`,
      );
    }
    return new RowReader(text, firstLine, plan, this.settings, report);
  }
}
