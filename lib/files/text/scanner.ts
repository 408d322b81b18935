// Cuts text into rows. Delimiters, quotes and comments are found in one pass, since each hides the others.

import { isNumber, SPREADSHEET_ERROR } from './cells.js';
import { QUOTE, Row } from './row.js';
import { areWhite, isDigit, LINE_END, type TextBuffer } from './text-buffer.js';

/** Any run of spaces and tabs. */
export const SPACES = ' ';
/** The delimiter of a table with one column: a character that text does not have. */
export const NO_DELIMITER = '\0';

const [SPACE, TAB, HASH] = [' ', '\t', '#'].map((text) => text.charCodeAt(0));
const LAST_ASCII = 0x7e;
const USUAL_DELIMITERS = [',', ';', '\t', '|'].map((text) => text.charCodeAt(0));

/** How a line starts with `#`: as in `#12`, or as in `# note` and `## note`. */
export enum Hash {
  None,
  Joined,
  Apart,
}

function skipSpaces(codes: Uint16Array, at: number): number {
  while (codes[at] === SPACE || codes[at] === TAB) at++;
  return at;
}

/** `#N/A` and `#DIV/0!` are cells. */
function startsErrorCell(text: TextBuffer, at: number): boolean {
  const next = text.codes[at + 1];
  return next > SPACE && SPREADSHEET_ERROR.test(text.slice(at, Math.min(at + 16, text.wholeLines)));
}

export function hashOfLine(text: TextBuffer, start: number): Hash {
  const { codes } = text;
  const at = skipSpaces(codes, start);
  if (codes[at] !== HASH || startsErrorCell(text, at)) return Hash.None;
  return codes[at + 1] === SPACE || codes[at + 1] === HASH ? Hash.Apart : Hash.Joined;
}

/** It is itself the row that it scanned last. */
export class Scanner extends Row {
  /** Where the next row starts. */
  next = 0;
  lines = 0;
  /** Nothing but delimiters, spaces and a comment. A quoted cell is something, even if it is empty. */
  isBlank = true;
  /** Whether text follows a closing quote in its cell. */
  hasStrayQuote = false;
  hash = Hash.None;
  /** By a character's low byte, whether a cell may end there. */
  private readonly stops = new Uint8Array(256);
  private readonly spaced: boolean;
  /** The delimiter's code, if it is one character and there are no other markers than `#`. */
  private readonly plainDelimiter: number | undefined;
  private atDelimiter = false;

  /** With no `markers`, `#` starts a comment only where custom says so, and `tableWidth` helps to tell. */
  constructor(
    text: TextBuffer,
    readonly delimiter: string,
    private readonly markers: readonly string[] | undefined,
    private readonly tableWidth?: number,
  ) {
    super(text);
    this.spaced = delimiter === SPACES;
    const isPlain =
      !this.spaced && delimiter.length === 1 && (markers ?? []).every((marker) => marker.startsWith('#'));
    this.plainDelimiter = isPlain ? delimiter.charCodeAt(0) : undefined;
    for (const stop of ['\n', delimiter, ...(this.spaced ? ['\t'] : []), ...(markers ?? ['#'])])
      this.stops[stop.charCodeAt(0) & 0xff] = 1;
  }

  /** Scans the row at `start`, within whole lines up to `end`. False if a quote is still open there. */
  scan(start: number, end: number): boolean {
    this.hash = this.markers ? Hash.None : hashOfLine(this.text, start);
    if (this.hash !== Hash.Apart) return this.scanCells(start, end);
    // Prose may have any quotes, and they must not reach the next line.
    const next = this.text.nextLine(start);
    if (!this.scanCells(start, next)) [this.width, this.lines, this.next] = [0, 1, next];
    return true;
  }

  /** Like `scan`, for a part of a line that is known to be no comment. */
  scanCells(start: number, end: number): boolean {
    const { codes } = this.text;
    this.start = start;
    this.width = 0;
    this.lines = 1;
    this.isBlank = true;
    this.hasStrayQuote = false;
    let at = start;
    if (this.plainDelimiter !== undefined && this.scanPlain(start, this.plainDelimiter)) return true;
    for (;;) {
      if (this.spaced) {
        at = skipSpaces(codes, at);
        if (codes[at] === LINE_END || this.startsComment(at, at, this.width - 1)) break;
      }
      let opening = at;
      while (codes[opening] === SPACE && !this.text.startsWith(this.delimiter, opening)) opening++;
      if (codes[opening] === QUOTE) {
        const closing = this.findClosingQuote(opening + 1, end);
        if (closing < 0) return false;
        at = this.findCellEnd(closing + 1);
        this.add(opening + 1, closing);
        this.isBlank = false;
        this.hasStrayQuote ||= !areWhite(codes, closing + 1, at);
      } else {
        const first = at;
        at = this.findCellEnd(first);
        this.add(first, at);
        this.isBlank &&= areWhite(codes, first, at);
      }
      if (!this.atDelimiter) break;
      at += this.delimiter.length;
    }
    this.next = this.text.nextLine(at);
    return true;
  }

  /** Most lines have no quote and no comment, and start with their first value. False for any other. */
  private scanPlain(start: number, delimiter: number): boolean {
    const { codes } = this.text;
    const { bounds } = this;
    let cellStart = start;
    let count = 0;
    if (codes[start] <= SPACE || codes[start] > LAST_ASCII || codes[start] === delimiter) return false;
    for (let at = start; count < bounds.length; at++) {
      const code = codes[at];
      if (code > HASH && code !== delimiter) continue;
      if (code === QUOTE || code === HASH) break;
      if (code !== delimiter && code !== LINE_END) continue;
      bounds[count++] = cellStart;
      bounds[count++] = at;
      cellStart = at + 1;
      if (code === delimiter) continue;
      [this.width, this.isBlank, this.next] = [count >> 1, false, cellStart];
      return true;
    }
    return false;
  }

  private add(start: number, end: number): void {
    const at = 2 * this.width++;
    if (at === this.bounds.length) {
      const bounds = new Int32Array(2 * at);
      bounds.set(this.bounds);
      this.bounds = bounds;
    }
    this.bounds[at] = start;
    this.bounds[at + 1] = end;
  }

  private findClosingQuote(at: number, end: number): number {
    const { codes } = this.text;
    for (; at < end; at++) {
      if (codes[at] === LINE_END) this.lines++;
      else if (codes[at] === QUOTE && codes[++at] !== QUOTE) return at - 1;
    }
    return -1;
  }

  private findCellEnd(start: number): number {
    const { stops, text, delimiter } = this;
    const { codes } = text;
    let mayEndInComment = true;
    for (let at = start; ; at++) {
      while (stops[codes[at] & 0xff] === 0) at++;
      const code = codes[at];
      this.atDelimiter = false;
      if (code === LINE_END) return at;
      if (this.markers && this.startsComment(at, start, this.width)) return at;
      if (text.startsWith(delimiter, at) || (this.spaced && code === TAB)) {
        this.atDelimiter = true;
        return at;
      }
      if (code !== HASH || !mayEndInComment || this.spaced) continue;
      if (this.startsComment(at, start, this.width)) return at;
      mayEndInComment = false;
    }
  }

  /** `column` is that of the cell that a comment would follow, which starts at `cellStart`. */
  private startsComment(at: number, cellStart: number, column: number): boolean {
    const { text, markers, tableWidth } = this;
    if (markers) return markers.some((marker) => text.startsWith(marker, at));
    const { codes } = text;
    if (codes[at] !== HASH || column < 0) return false;
    let before = at;
    while (codes[before - 1] === SPACE) before--;
    if (before === at || !isDigit(codes[before - 1]) || startsErrorCell(text, at)) return false;
    // A comment follows a whole row. Until the width is known, `Lot 1 #2` is told from `1 #2` by its text.
    const endsRow =
      tableWidth === undefined
        ? this.spaced || (before - cellStart < 64 && isNumber(text.slice(cellStart, before).trim()))
        : column >= tableWidth - 1;
    if (!endsRow || codes[at + 1] === SPACE || this.spaced) return endsRow;
    while (
      codes[at] !== LINE_END &&
      !USUAL_DELIMITERS.includes(codes[at]) &&
      !text.startsWith(this.delimiter, at)
    )
      at++;
    return codes[at] === LINE_END;
  }
}
