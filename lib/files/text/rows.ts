// Reads the rows of a table whose layout is known. Each line is a row, blank, a comment, or an error.

import { describe, OverflowError, ValueError } from '../../base/errors.js';
import { checkHeapRoom } from '../../base/heap.js';
import type { View } from '../../view/view.js';
import { CellRule } from './bulk.js';
import { CellBuffer } from './cell-buffer.js';
import { bare, Cell, kindIn } from './cells.js';
import { HashLine, isSurelyRow, judgeHashLine } from './hash-lines.js';
import { nameAt } from './names.js';
import { CellError } from './numbers.js';
import type { Plan } from './plan.js';
import { Row } from './row.js';
import { Hash, Scanner } from './scanner.js';
import type { TableSettings } from './settings.js';
import type { Sink } from './sink.js';
import { TextBuffer } from './text-buffer.js';
import { TextColumns } from './text-columns.js';
import { TotalsWatch } from './totals.js';

export type Warn = (code: string, message: string) => void;

const MOST_COLUMN_WARNINGS = 1000;

/** The header, with a text of its own, since the reader's moves on. */
function keptCopy(header: Row): Row {
  const copy = new Row(new TextBuffer());
  const start = Math.max(0, header.bounds[0] - 1);
  copy.text.append(header.text.slice(start, header.bounds[2 * header.width - 1]));
  copy.width = header.width;
  copy.bounds = header.bounds.map((at) => at - start);
  return copy;
}

export class RowReader<Block> {
  rowsRead = 0;
  /** Where the row that has no end yet starts. */
  unfinishedAt = 0;
  private readonly row: Scanner;
  private readonly header: Row | undefined;
  private readonly totals = new TotalsWatch();
  private readonly textColumns: TextColumns;
  readonly cells: CellBuffer<Block>;
  private columnWarnings = 0;

  /** `line` is that of the start of `text`. */
  constructor(
    private readonly text: TextBuffer,
    public line: number,
    private readonly plan: Plan,
    private readonly settings: TableSettings,
    private readonly sink: Sink<Block>,
    private readonly warn: Warn,
  ) {
    const { header, columns, delimiter, width, textColumns } = plan;
    this.row = new Scanner(text, delimiter, settings.comments, sink.mayEndInText ? Infinity : width);
    this.header = header && keptCopy(header);
    this.textColumns = new TextColumns(textColumns);
    this.cells = new CellBuffer(sink, columns.length);
    for (const column of sink.bulk.isUsable ? textColumns : [])
      sink.bulk.setRule(column, 0, { rule: CellRule.NoAmount });
    let at = 0;
    for (; this.line < plan.dataLine; this.line++) at = text.nextLine(at);
    text.drop(at);
  }

  get finished(): boolean {
    return this.rowsRead === this.settings.maxRows;
  }

  /** Those of the columns that are read. */
  names(): string[] | undefined {
    const { header } = this;
    const { columns } = this.plan;
    if (header) checkHeapRoom(columns.length);
    return header && Array.from(columns, (column) => nameAt(header, column));
  }

  get readsInBulk(): boolean {
    return this.sink.bulk.isUsable;
  }

  /** Reads the plain rows at the start of some padded UTF-8. */
  readBulk(bytes: View): { bytes: number; metOddRow: boolean } {
    const progress = this.sink.bulk.read(bytes, this.cells.room(this.settings.maxRows - this.rowsRead));
    this.line += progress.lines;
    this.countRows(progress.rows);
    return progress;
  }

  /** Reads the whole rows that are in the text, and drops them from it. */
  read(last: boolean): void {
    const { text, row, settings } = this;
    const end = text.wholeLines;
    this.unfinishedAt = end;
    const limit = settings.skipFooter ? this.findFooter(settings.skipFooter, last) : end;
    let at = 0;
    for (; at < limit && !this.finished; at = row.next, this.line += row.lines) {
      if (!row.scan(at, end)) {
        if (last) throw this.quoteError('is never closed');
        this.unfinishedAt = at;
        break;
      }
      if (this.isRow() && !this.take(last)) break;
    }
    text.drop(at);
    this.unfinishedAt -= at;
  }

  /** The rows that have been read. With `last`, there is at least one block. */
  takeBlocks(last: boolean): Block[] {
    if (!this.cells.isEmpty || last || this.finished) this.cells.flush();
    return this.cells.blocks.splice(0);
  }

  private hashLine(): HashLine {
    const { row, plan, settings } = this;
    if (row.hash === Hash.None || isSurelyRow(row, settings.missing)) return HashLine.Row;
    // A lone column of text may hold tags.
    if (plan.width === 1 && this.sink.mayEndInText && kindIn(plan.columnKinds, 0) !== Cell.Number)
      return row.hash === Hash.Joined ? HashLine.Row : HashLine.Either;
    return judgeHashLine(row, row.hash, plan, settings.missing);
  }

  private isRow(): boolean {
    return !this.row.isBlank && this.hashLine() !== HashLine.Comment;
  }

  /** Where the last `count` rows start, which may turn out to be the footer. */
  private findFooter(count: number, last: boolean): number {
    const { row, text } = this;
    const starts: number[] = [];
    let [at, rows] = [0, 0];
    for (; at < text.wholeLines && row.scan(at, text.wholeLines); at = row.next)
      if (this.isRow()) starts[rows++ % count] = at;
    this.unfinishedAt = at;
    // An open quote hides where the rows end, so reading goes on to its error.
    if (last && at < text.wholeLines) return text.wholeLines;
    return rows === 0 ? at : starts[rows < count ? 0 : rows % count];
  }

  /** False if the row has to wait, since it would be the totals if no other came. */
  private take(last: boolean): boolean {
    const { row, settings } = this;
    this.checkShape();
    let column = settings.skipFooter === undefined ? this.totals.columnOf(row) : -1;
    // saveColumns marks such a label as data with quotes that nothing else would have called for.
    if (
      column >= 0 &&
      row.isQuoted(column) &&
      this.header?.isQuoted(column) === false &&
      /^[\w :-]+$/.test(row.value(column))
    )
      column = -1;
    if (column >= 0 && this.rowsRead > 0 && this.rowsRead + 1 < settings.maxRows && !this.hasRowAfter()) {
      if (!last) return false;
      throw new ValueError(
        `line ${this.line}, column ${column + 1}: ${describe(bare(row.value(column)))} may start a row of data or of totals; give skipFooter: 1 to drop it, or skipFooter: 0`,
      );
    }
    if (column >= 0) this.totals.pass(row);
    this.convert();
    this.textColumns.check(row, this.warnOfColumn);
    this.countRows(1);
    return true;
  }

  private hasRowAfter(): boolean {
    const { row, text } = this;
    const { start } = row;
    let found = false;
    for (let at = row.next; !found && at < text.wholeLines; at = row.next)
      found = !row.scan(at, text.wholeLines) || this.isRow();
    row.scan(start, text.wholeLines);
    return found;
  }

  private checkShape(): void {
    const { row, line } = this;
    const { width, margin, blankUntil, delimiter } = this.plan;
    if (row.hash !== Hash.None && this.hashLine() === HashLine.Either) {
      throw new ValueError(
        `line ${line}: ${this.excerpt()} may be a row or a comment; give comments: null to read it, or comments: '#' to drop it`,
      );
    }
    if (row.hasStrayQuote) throw this.quoteError('is followed by more text in its cell');
    if (margin === 0 && row.width === width) return;
    let column = 0;
    while (column < row.width && ((column >= margin && column < width) || row.isBlankAt(column))) column++;
    if (column < row.width && (column < margin || row.width <= blankUntil)) {
      throw new ValueError(
        `line ${line}, column ${column + 1}: ${describe(row.value(column))} is in a column that was blank until now; choose the columns with usecols`,
      );
    }
    if (row.fits(width)) return;
    const ifMarks = delimiter === ',' ? ", give decimal: ',' if it is one number" : '';
    throw new ValueError(
      `line ${line}: expected ${width} cells, got ${row.width} in ${this.excerpt()}; give the right delimiter${ifMarks}, or drop it with skiprows, skipFooter or comments`,
    );
  }

  private convert(): void {
    try {
      this.sink.convert(this.row, this.cells);
    } catch (error) {
      throw error instanceof CellError ? this.cellError(error, this.plan.columns[this.cells.slot]) : error;
    }
  }

  private countRows(count: number): void {
    this.rowsRead += count;
    this.cells.count(count);
  }

  private excerpt(): string {
    return describe(this.text.excerpt(this.row.start));
  }

  private columnInWords(column: number): string {
    const name = this.header && nameAt(this.header, column);
    return `column ${column + 1}${name ? ` (${describe(name)})` : ''}`;
  }

  private quoteError(fault: string): ValueError {
    return new ValueError(
      `line ${this.line}: a quote in ${this.excerpt()} ${fault}; mend it, or drop the line with skiprows`,
    );
  }

  private cellError({ fault, remedy, overflows }: CellError, column: number): Error {
    const { row } = this;
    const ifHeader = !this.header && this.rowsRead === 0 ? '; header: true takes this row as names' : '';
    const ifComment = row.hash === Hash.None ? '' : "; comments: '#' takes this line as a comment";
    const message = `line ${this.line}, ${this.columnInWords(column)}: ${describe(row.value(column).trim())} ${fault}; ${remedy}${ifHeader}${ifComment}`;
    return overflows ? new OverflowError(message) : new ValueError(message);
  }

  private readonly warnOfColumn = (column: number): void => {
    this.sink.bulk.setRule(column, 0, { rule: CellRule.Skip });
    if (++this.columnWarnings > MOST_COLUMN_WARNINGS) return;
    const others =
      this.columnWarnings === MOST_COLUMN_WARNINGS ? ' Further such columns are not listed.' : '';
    this.warn(
      'NDFOLD_DROPPED_COLUMN',
      `numericOnly leaves out ${this.columnInWords(column)}, though it holds numbers such as ${describe(this.row.value(column).trim())} at line ${this.line}. To read it, name it in usecols, and list its words in missing or remove its units.${others}`,
    );
  };
}
