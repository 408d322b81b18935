// Lines as the addon has cut them, with the kind of each cell. A string is made only for a cell that is asked for.

import type { Dialect, Shape } from '../../../../types/text.js';
import { describe } from '../../../base/errors.js';
import { ABOUT_MARK, DATES, native, NUMBERS, PADDING, Trait } from '../native.js';

export enum Cell {
  Blank,
  Missing,
  Number,
  /** A date, or what starts as a number does, like `12kg` or `$5`. It is unlikely to be a name. */
  NumberLike,
  Text,
}

/** These two are LineKind and Hash in native/read. */
export enum LineKind {
  Row,
  Blank,
  Comment,
  RowOrComment,
}

/** How a line starts with `#`: as in `#12`, or as in `# note` and `## note`. */
export enum Hash {
  None,
  Joined,
  Apart,
}

/** No value is this long, and a copy of a longer cell could be most of the heap. */
const LONGEST_VALUE = 64 * 1024;

function kindOf(traits: number): Cell {
  if (traits & Trait.Blank) return Cell.Blank;
  if (traits & Trait.Missing) return Cell.Missing;
  if (traits & (Trait.NumberLike | DATES)) return Cell.NumberLike;
  return traits & (NUMBERS | Trait.Bool | ABOUT_MARK) && !(traits & Trait.Word) ? Cell.Number : Cell.Text;
}

/** Kinds are kept in bytes, since a row may have millions of cells. */
export function kindIn(kinds: Uint8Array, column: number): Cell {
  return column < kinds.length ? (kinds as unknown as Cell[])[column] : Cell.Blank;
}

interface Cells {
  readonly text: Buffer;
  readonly contents: Buffer;
  readonly ends: Int32Array;
  readonly traits: Int32Array;
  readonly kinds: Uint8Array;
}

const FIELDS = 9;

export class Row {
  readonly lineKind: LineKind;
  readonly hash: Hash;
  readonly hasStrayQuote: boolean;
  /** Its bytes in the text. */
  readonly start: number;
  readonly end: number;
  /** It grows if short rows are padded. */
  width: number;
  readonly line: number;
  /** The line after its last. */
  readonly nextLine: number;
  readonly hasNumber: boolean;
  /** How many cells are not blank. */
  readonly filledCount: number;
  /** Without the blank cells at its end. */
  filledWidth: number;
  private readonly first: number;
  private readonly count: number;
  /** The blank cells that have been put before its own. */
  private lead = 0;
  private readonly kindsFound: number;

  constructor(
    private readonly cells: Cells,
    fields: Int32Array,
    at: number,
    firstLine: number,
  ) {
    this.lineKind = (fields as unknown as LineKind[])[at];
    this.hash = (fields as unknown as Hash[])[at + 1];
    this.hasStrayQuote = fields[at + 2] !== 0;
    this.start = fields[at + 3];
    this.end = fields[at + 4];
    this.first = fields[at + 5];
    this.width = this.count = fields[at + 6];
    this.line = firstLine + fields[at + 7];
    this.nextLine = firstLine + fields[at + 8];
    let [found, filled, filledWidth] = [0, 0, 0];
    for (let column = 0; column < this.count; column++) {
      const kind = this.hasStrayQuote ? Cell.Text : kindOf(cells.traits[this.first + column]);
      cells.kinds[this.first + column] = kind;
      found |= 1 << kind;
      if (kind !== Cell.Blank) [filled, filledWidth] = [filled + 1, column + 1];
    }
    [this.kindsFound, this.filledCount, this.filledWidth] = [found, filled, filledWidth];
    this.hasNumber = this.has(Cell.Number);
  }

  kind(column: number): Cell {
    const at = this.placeOf(column);
    return at < 0 ? Cell.Blank : kindIn(this.cells.kinds, at);
  }

  traits(column: number): number {
    const at = this.placeOf(column);
    return at < 0 ? Trait.Blank : this.cells.traits[at];
  }

  /** For a header that has no name for the first column. */
  startWithBlank(): void {
    [this.lead, this.width, this.filledWidth] = [1, this.width + 1, this.filledWidth + 1];
  }

  has(kind: Cell): boolean {
    return (this.kindsFound & (1 << kind)) !== 0;
  }

  /** The first column for which the test holds, or -1. */
  find(test: (kind: Cell, column: number) => boolean): number {
    for (let column = 0; column < this.width; column++) if (test(this.kind(column), column)) return column;
    return -1;
  }

  some(test: (kind: Cell, column: number) => boolean): boolean {
    return this.find(test) >= 0;
  }

  /** The cell's first or last byte, or -1. */
  byteOf(column: number, which: 'first' | 'last'): number {
    const [start, end] = this.boundsOf(column);
    return start === end ? -1 : this.cells.contents[which === 'first' ? start : end - 1];
  }

  digitsIn(column: number): number {
    const [start, end] = this.boundsOf(column);
    let digits = 0;
    for (let at = start; at < end; at++) digits += Number((this.cells.contents[at] ^ 48) < 10);
    return digits;
  }

  /** Without its quotes and escapes. */
  cell(column: number, longest = Infinity): string {
    const [start, end] = this.boundsOf(column);
    return this.cells.contents.toString('utf8', start, Math.min(end, start + longest));
  }

  bytesOf(column: number): Buffer {
    return this.cells.contents.subarray(...this.boundsOf(column));
  }

  /** The cell, as far as it could be a value, without padding, further quotes or a spreadsheet's `="…"`. */
  value(column: number): string {
    return bare(this.cell(column, LONGEST_VALUE));
  }

  /** The start of the line, for a message. It can be had only while the text is where it was. */
  excerpt(): string {
    const line = this.cells.text.toString(
      'utf8',
      PADDING + this.start,
      PADDING + Math.min(this.end, this.start + 256),
    );
    return describe(/.*/.exec(line)?.[0]);
  }

  /** Whether it has this many cells, and perhaps blank ones after them. */
  fits(width: number): boolean {
    return this.width === width || (this.width > width && this.filledWidth <= width);
  }

  /** Whether no line lies between it and `above`. */
  follows(above: Row | undefined): boolean {
    return above?.nextLine === this.line;
  }

  private placeOf(column: number): number {
    return column >= this.lead && column < this.lead + this.count ? this.first + column - this.lead : -1;
  }

  private boundsOf(column: number): [start: number, end: number] {
    const at = this.placeOf(column);
    return at < 0 ? [0, 0] : [at === 0 ? 0 : this.cells.ends[at - 1], this.cells.ends[at]];
  }
}

export function bare(cell: string): string {
  const text = cell.replaceAll('\u200b', '').trim();
  return /^=?(["'])(.*)\1$/s.exec(text)?.[2].trim() ?? text;
}

/** The lines of a padded text but for empty ones, and where the last whole one ends. */
export function cutLines(
  text: Buffer,
  firstLine: number,
  dialect: Dialect,
  shape: Partial<Shape> = {},
  mostRows = 500,
): { lines: Row[]; end: number } {
  const buffer = native.takeSample(text, dialect, shape, mostRows);
  const words = new Int32Array(buffer, 0, buffer.byteLength >> 2);
  const [ends, count] = [3 + words[1], words[2]];
  const cells = {
    text,
    ends: words.subarray(ends, ends + count),
    traits: words.subarray(ends + count, ends + 2 * count),
    contents: Buffer.from(buffer, 4 * (ends + 2 * count)),
    kinds: new Uint8Array(buffer, buffer.byteLength - count),
  };
  const lines = [];
  for (let at = 3; at < ends; at += FIELDS) lines.push(new Row(cells, words, at, firstLine));
  return { lines, end: words[0] };
}
