// Keeps a table's last rows, to ask at its end whether one of them is its totals.

import { describe, ValueError } from '../../../base/errors.js';
import { native, padded, Trait } from '../native.js';
import type { Mark, TableSettings } from '../settings.js';
import type { Layout } from '../sniff/layout.js';
import { Cell, cutLines, LineKind, type Row } from '../sniff/row.js';
import { addsUp, isLabelledAsTotals, LAST_ROWS, speaksOfTotals, type LastRow } from '../totals.js';
import type { Column } from './column.js';

const MOST_BYTES = 256 * 1024;
const MOST_LABELS = 8;

export class LastRows {
  private pieces: { text: Buffer; line: number }[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly settings: TableSettings,
  ) {}

  /** `bytes` are whole rows, which start at `line`. */
  add(bytes: Buffer, line: number, rows: number): void {
    const kept = rows < LAST_ROWS ? this.pieces.slice(1 - LAST_ROWS) : [];
    this.pieces = bytes.length > MOST_BYTES ? [] : [...kept, { text: padded(bytes), line }];
  }

  check(columns: readonly Column[], rowsRead: number, mark: Mark | undefined): void {
    const { dialect, shape } = this.layout;
    const rows = this.pieces
      .flatMap(({ text, line }) => cutLines(text, line, dialect, shape).lines)
      .filter(({ lineKind }) => lineKind === LineKind.Row)
      .slice(-LAST_ROWS);
    const at = rows.findLastIndex((row) => row.hasNumber);
    const [row, after] = [rows.at(at), at < 0 ? 0 : rows.length - 1 - at];
    if (!row || rowsRead <= after + 1 || this.isMarkedAsData(row, rows.at(-after - 2))) return;
    const earlier = [...this.layout.firstRows, ...rows].filter(({ line }) => line < row.line);
    const places = this.labelColumnsOf(row, earlier);
    if (places.length === 0) return;
    const labels = places.map((column) => row.value(column));
    const isNamed = labels.some(speaksOfTotals);
    const last: LastRow = {
      labels,
      numbers: columns.flatMap(({ place, sums = [] }) =>
        Array.from(sums, (sum, i) => {
          const valueIn = (each: Row): number =>
            native.readAmount(each.value(place + i), (mark ?? '.').charCodeAt(0));
          const own = valueIn(row);
          // One number that comes twice is no sum.
          const isRepeat =
            rowsRead - after > 2 &&
            Math.abs(sum - 2 * own) <= 0.005 * Math.abs(own) &&
            earlier.some((each) => each.value(place + i) === row.value(place + i));
          return [own, isRepeat && !isNamed ? 0 : sum - own] as const;
        }),
      ),
      rowsAbove: rowsRead - after - 1,
    };
    const { skipFooter } = this.settings;
    if (!addsUp(last) && (skipFooter !== undefined || !isLabelledAsTotals(last))) return;
    const column =
      places.find((place) => row.kind(place) !== Cell.Blank) ?? row.find((kind) => kind === Cell.Number);
    throw new ValueError(
      `line ${row.line}, column ${column + 1}: ${describe(row.value(column))} may start a row of data or of totals; give skipFooter: ${(skipFooter ?? 0) + after + 1} to drop it, or ${skipFooter === undefined ? 'skipFooter: 0' : 'guess: false'}`,
    );
  }

  /** A label that other rows have too is a category. */
  private labelColumnsOf(row: Row, earlier: readonly Row[]): number[] {
    const places: number[] = [];
    for (let column = 0; column < Math.min(row.width, MOST_LABELS); column++) {
      const [kind, text] = [row.kind(column), row.value(column).toLowerCase()];
      const isLabel =
        kind === Cell.Text || (kind === Cell.Blank && earlier.at(-1)?.kind(column) !== Cell.Number);
      const isLike = (other: Row): boolean =>
        other.kind(column) === kind && other.value(column).toLowerCase() === text;
      if (isLabel && !earlier.some(isLike)) places.push(column);
    }
    return places;
  }

  /** saveColumns marks such a row with quotes that nothing else would have called for. */
  private isMarkedAsData(row: Row, above: Row | undefined): boolean {
    const { header } = this.layout;
    const isQuoted = (each: Row | undefined, column: number): boolean =>
      each !== undefined && (each.traits(column) & Trait.Quoted) !== 0;
    const isNeedless = (each: Row, column: number): boolean => {
      const text = each.cell(column, 1024);
      const isPlain =
        each.kind(column) <= Cell.Number
          ? !text.includes(this.layout.dialect.delimiter)
          : /^[\w :-]+$/.test(text);
      return isQuoted(each, column) && isPlain;
    };
    return (
      header !== undefined &&
      row.some(
        (kind, column) =>
          isNeedless(row, column) &&
          !isNeedless(header, column) &&
          (kind === Cell.Text || !isQuoted(above, column)),
      )
    );
  }
}
