// What the rows of a sample have in common, against which any one line is judged.

import { bare, Cell } from './cells.js';
import type { Sample, SampleRow } from './sample.js';

/** What most of each column's cells are. Numbers win a tie, and missing values have no say. */
export function columnKindsOf(rows: readonly SampleRow[], width: number): Uint8Array {
  const counts = new Int32Array(Cell.Text + 1);
  return new Uint8Array(width).map((_, column) => {
    counts.fill(0);
    for (const row of rows) counts[row.kind(column)]++;
    const others = counts[Cell.NumberLike] + counts[Cell.Text];
    if (counts[Cell.Number] + others === 0) return counts[Cell.Missing] > 0 ? Cell.Missing : Cell.Blank;
    if (counts[Cell.Number] >= others) return Cell.Number;
    return counts[Cell.Text] > counts[Cell.NumberLike] + counts[Cell.Number] ? Cell.Text : Cell.NumberLike;
  });
}

/** `2024-01-31` and `2023-12-01` have one pattern. */
function patternOf(row: SampleRow, column: number): string {
  return bare(row.value(column)).replace(/\d+/g, '0');
}

export class Survey {
  readonly rows: readonly SampleRow[];
  /** The rows of the usual width, from the first one with a value. */
  readonly body: readonly SampleRow[];
  /** Without the blank cells that end every one of those. */
  readonly leastWidth: number;
  readonly hasValues: boolean;
  /** Flags the columns in which a word stands out. If there are no values, all do. */
  private readonly valueColumns: Uint8Array;

  constructor(readonly sample: Sample) {
    const { rows, width } = sample;
    this.rows = rows;
    const usual = rows.filter((row) => row.fits(width));
    const value = [Cell.Number, Cell.NumberLike].find((kind) => usual.some((row) => row.has(kind)));
    this.hasValues = value !== undefined;
    this.body = value === undefined ? usual : usual.slice(usual.findIndex((row) => row.has(value)));
    this.leastWidth = Math.max(0, ...this.body.map((row) => row.filledWidth()));
    const kinds = columnKindsOf(this.body, width);
    const isUsual = value !== undefined && kinds.includes(value);
    this.valueColumns = kinds.map((kind: Cell, column) =>
      Number(
        value === undefined ||
          (isUsual ? kind === value : this.body.some((row) => row.kind(column) === value)),
      ),
    );
  }

  isValueColumn(column: number): boolean {
    return this.valueColumns[column] === 1;
  }

  /** Whether the row has such a cell where the table has its values. */
  has(row: SampleRow, ...kinds: Cell[]): boolean {
    return this.valueColumns.some((isValue, column) => isValue === 1 && kinds.includes(row.kind(column)));
  }

  spans(row: SampleRow): boolean {
    return row.width >= this.leastWidth && row.filledWidth() <= this.sample.width;
  }

  /** Not so a title, which a spreadsheet pads with blank cells. */
  isFull(row: SampleRow): boolean {
    return this.spans(row) && (row.filledCount() > 1 || row.filledWidth() >= this.leastWidth);
  }

  /** Whether it could be read as a row of this table, with a number in it. */
  isReadable(row: SampleRow): boolean {
    return this.spans(row) && this.has(row, Cell.Number) && !this.has(row, Cell.Text, Cell.NumberLike);
  }

  /** A column in which it has what a later row has too: a date, an amount, or a word such as `ND` for a value. */
  columnLikeData(row: SampleRow): number {
    const later = this.rows.filter(({ line }) => line > row.line);
    return row.kinds.findIndex((kind: Cell, column) => {
      if (kind !== Cell.NumberLike && (kind !== Cell.Text || !this.isValueColumn(column))) return false;
      return later.some(
        (other) => other.kind(column) === kind && patternOf(other, column) === patternOf(row, column),
      );
    });
  }
}
