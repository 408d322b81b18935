// What the rows of a sample have in common, against which any one line is judged.

import { Cell, kindIn, type Row } from './row.js';
import type { Sample } from './sample.js';

/** What most of each column's cells are. Numbers win a tie, and missing values have no say. */
export function columnKindsOf(rows: readonly Row[], width: number): Uint8Array {
  const [counts, kinds] = [new Int32Array(Cell.Text + 1), new Uint8Array(width)];
  for (let column = 0; column < width; column++) {
    for (let kind = 0; kind < counts.length; kind++) counts[kind] = 0;
    for (const row of rows) counts[row.kind(column)]++;
    const others = counts[Cell.NumberLike] + counts[Cell.Text];
    if (counts[Cell.Number] + others === 0)
      kinds[column] = counts[Cell.Missing] > 0 ? Cell.Missing : Cell.Blank;
    else if (counts[Cell.Number] >= others) kinds[column] = Cell.Number;
    else
      kinds[column] =
        counts[Cell.Text] > counts[Cell.NumberLike] + counts[Cell.Number] ? Cell.Text : Cell.NumberLike;
  }
  return kinds;
}

/** `2024-01-31` and `2023-12-01` have one pattern. */
function patternOf(row: Row, column: number): string {
  return row.value(column).replace(/\d+/g, '0');
}

export class Survey {
  readonly rows: readonly Row[];
  /** The rows of the usual width, from the first one with a value. */
  readonly body: readonly Row[];
  /** Without the blank cells that end every one of those. */
  readonly leastWidth: number;
  /** Whether it has numbers or the like, and whether those are more than a few texts that start with a digit. */
  readonly hasValues: boolean;
  readonly hasSureValues: boolean;
  private readonly kinds: Uint8Array;
  /** Flags the columns in which a word stands out. If there are no values, all do. */
  private readonly valueColumns: Uint8Array;

  constructor(readonly sample: Sample) {
    const { rows, width } = sample;
    this.rows = rows;
    const usual = rows.filter((row) => row.fits(width));
    const value = [Cell.Number, Cell.NumberLike].find((kind) => usual.some((row) => row.has(kind)));
    this.hasValues = value !== undefined;
    this.body = value === undefined ? usual : usual.slice(usual.findIndex((row) => row.has(value)));
    this.leastWidth = Math.max(0, ...this.body.map((row) => row.filledWidth));
    this.kinds = columnKindsOf(this.body, width);
    const isUsual = value !== undefined && this.kinds.includes(value);
    this.hasSureValues = isUsual || value === Cell.Number;
    this.valueColumns = this.kinds.map((kind: Cell, column) =>
      Number(
        value === undefined ||
          (isUsual ? kind === value : this.body.some((row) => row.kind(column) === value)),
      ),
    );
  }

  kindOf(column: number): Cell {
    return kindIn(this.kinds, column);
  }

  get hasText(): boolean {
    return this.kinds.includes(Cell.Text);
  }

  isValueColumn(column: number): boolean {
    return this.valueColumns[column] === 1;
  }

  /** Whether the row has such a cell where the table has its values. */
  has(row: Row, kind: Cell): boolean {
    return row.has(kind) && row.some((own, column) => own === kind && this.isValueColumn(column));
  }

  spans(row: Row): boolean {
    return row.width >= this.leastWidth && row.filledWidth <= this.sample.width;
  }

  /** Not so a title, which a spreadsheet pads with blank cells. */
  isFull(row: Row): boolean {
    return this.spans(row) && (row.filledCount > 1 || row.filledWidth >= this.leastWidth);
  }

  /** Whether it could be read as a row of this table, with a number in it. */
  isReadable(row: Row): boolean {
    return (
      this.spans(row) &&
      this.has(row, Cell.Number) &&
      !this.has(row, Cell.Text) &&
      !this.has(row, Cell.NumberLike)
    );
  }

  /** Whether a later row has what this cell has: a date, an amount, or a word such as `ND`. */
  recurs(row: Row, column: number): boolean {
    const [kind, pattern] = [row.kind(column), patternOf(row, column)];
    return this.rows.some(
      (other) => other.line > row.line && other.kind(column) === kind && patternOf(other, column) === pattern,
    );
  }

  /** A column in which it is like a later row, though it has no number there. */
  columnLikeData(row: Row): number {
    return row.find(
      (kind, column) =>
        (kind === Cell.NumberLike || (kind === Cell.Text && this.isValueColumn(column))) &&
        this.recurs(row, column),
    );
  }
}
