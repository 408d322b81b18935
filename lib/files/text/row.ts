// One row's cells, as places in the text. A string is made only for a cell that is asked for.

import { bare, Cell, isMissing, kindOf } from './cells.js';
import { NO_MARK, readShort } from './decimals.js';
import { areWhite, isWhite, type TextBuffer } from './text-buffer.js';

export const QUOTE = '"'.charCodeAt(0);
const DOT = '.'.charCodeAt(0);
/** No number is this long, and a copy of a longer cell could be most of the heap. */
const LONGEST_VALUE = 64 * 1024;

export class Row {
  /** Where the row starts in the text. */
  start = 0;
  width = 0;
  /** Each cell's start and end, within any quotes. */
  bounds: Int32Array = new Int32Array(16);

  constructor(readonly text: TextBuffer) {}

  cell(column: number): string {
    return this.part(this.bounds[2 * column], this.bounds[2 * column + 1]);
  }

  isQuoted(column: number): boolean {
    return this.text.codes[this.bounds[2 * column] - 1] === QUOTE;
  }

  /** With its line ends as the file has them. */
  exactCell(column: number): string {
    if (!this.isQuoted(column)) return this.cell(column);
    return this.text.original(this.bounds[2 * column], this.bounds[2 * column + 1]).replaceAll('""', '"');
  }

  /** The cell, as far as it could be a value. */
  value(column: number): string {
    const { codes } = this.text;
    let [start, end] = [this.bounds[2 * column], this.bounds[2 * column + 1]];
    if (end - start <= LONGEST_VALUE) return this.part(start, end);
    while (start < end && isWhite(codes[start])) start++;
    while (start < end && isWhite(codes[end - 1])) end--;
    return end - start <= LONGEST_VALUE ? this.part(start, end) : `${this.part(start, start + 64)}…`;
  }

  isBlankAt(column: number): boolean {
    return (
      column >= this.width || areWhite(this.text.codes, this.bounds[2 * column], this.bounds[2 * column + 1])
    );
  }

  /** Whether it is a few digits and nothing else, but perhaps a minus. */
  isWholeAt(column: number): boolean {
    return !Number.isNaN(
      readShort(this.text.codes, this.bounds[2 * column], this.bounds[2 * column + 1], NO_MARK),
    );
  }

  kindAt(column: number, missing: ReadonlySet<string>): Cell {
    if (this.isBlankAt(column)) return Cell.Blank;
    const { bounds, text } = this;
    if (Number.isNaN(readShort(text.codes, bounds[2 * column], bounds[2 * column + 1], DOT)))
      return kindOf(this.value(column), missing);
    return missing.size > 0 && isMissing(bare(this.value(column)), missing) ? Cell.Missing : Cell.Number;
  }

  /** Without the blank cells at its end. */
  filledWidth(): number {
    let { width } = this;
    while (width > 0 && this.isBlankAt(width - 1)) width--;
    return width;
  }

  /** Whether it has this many cells, and perhaps blank ones after them. */
  fits(width: number): boolean {
    return this.width === width || (this.width > width && this.filledWidth() <= width);
  }

  private part(start: number, end: number): string {
    const cell = this.text.slice(start, end);
    return this.text.codes[start - 1] === QUOTE ? cell.replaceAll('""', '"') : cell;
  }
}
