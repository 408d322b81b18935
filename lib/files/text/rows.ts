// Reads the rows of a table whose layout is known. Each line is a row, blank, a comment, or an error.

import { describe, OverflowError, ValueError } from '../../base/errors.js';
import { checkHeapRoom } from '../../base/heap.js';
import { allocate } from '../../memory/allocate.js';
import { copyOf } from '../../memory/copying.js';
import { sliceAxis } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';
import { bare } from './cells.js';
import { readShortLine, type ShortLine } from './decimals.js';
import { HashLine, isSurelyRow, judgeHashLine } from './hash-lines.js';
import { nameAt } from './names.js';
import { CellError } from './numbers.js';
import type { Plan } from './plan.js';
import { Row } from './row.js';
import { Hash, Scanner } from './scanner.js';
import type { TableSettings } from './settings.js';
import { TextBuffer } from './text-buffer.js';
import { TextColumns } from './text-columns.js';
import { TotalsWatch } from './totals.js';

export type Warn = (code: string, message: string) => void;

const BLOCK_ELEMENTS = 32 * 1024;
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

/** Undefined unless every column is read, in order, as floats. */
function shortLineOf(
  { columns, width, delimiter, numbers }: Plan,
  markers: readonly string[],
): ShortLine | undefined {
  const [markCode, delimiterCode] = [numbers.plainMarkCode, delimiter.charCodeAt(0)];
  const readsAll = width > 0 && columns.length === width && columns.every((column, i) => column === i);
  const mayHideMarker = markers.some((marker) => /^[-\d.,]/.test(marker) || marker.startsWith(delimiter));
  if (
    !readsAll ||
    markCode === undefined ||
    markCode === delimiterCode ||
    delimiter.length > 1 ||
    mayHideMarker
  )
    return undefined;
  return { width, delimiterCode, markCode };
}

export class RowReader {
  rowsRead = 0;
  /** Where the row that has no end yet starts. */
  unfinishedAt = 0;
  private readonly row: Scanner;
  private readonly header: Row | undefined;
  private readonly totals = new TotalsWatch();
  private readonly textColumns: TextColumns;
  private readonly block: View;
  private blockRows = 0;
  private blocks: View[] = [];
  private columnWarnings = 0;

  /** `line` is that of the start of `text`. */
  constructor(
    private readonly text: TextBuffer,
    public line: number,
    private readonly plan: Plan,
    private readonly settings: TableSettings,
    private readonly warn: Warn,
  ) {
    const { header, columns, delimiter, width, textColumns } = plan;
    this.row = new Scanner(text, delimiter, settings.comments, width);
    this.header = header && keptCopy(header);
    this.textColumns = new TextColumns(textColumns);
    this.block = allocate(
      [Math.ceil(BLOCK_ELEMENTS / Math.max(1, columns.length)), columns.length],
      settings.dtype,
    );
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

  /** Reads the whole rows that are in the text, and drops them from it. With `last`, gives at least one block. */
  read(last: boolean): View[] {
    const { text, row, settings } = this;
    const end = text.wholeLines;
    this.unfinishedAt = end;
    const limit = settings.skipFooter ? this.findFooter(settings.skipFooter, last) : end;
    let shortLine = shortLineOf(this.plan, settings.comments ?? []);
    let at = 0;
    for (; at < limit && !this.finished; at = row.next, this.line += row.lines) {
      if (shortLine) {
        const from = at;
        at = this.readShortLines(at, limit, shortLine);
        // The first line speaks for the rest.
        if (at === from && from === 0) shortLine = undefined;
        if (at === limit || this.rowsRead === settings.maxRows) break;
      }
      if (!row.scan(at, end)) {
        if (last) throw this.quoteError('is never closed');
        this.unfinishedAt = at;
        break;
      }
      if (this.isRow() && !this.take(last)) break;
    }
    text.drop(at);
    this.unfinishedAt -= at;
    if (this.blockRows > 0 || last || this.finished) this.flush();
    return this.blocks.splice(0);
  }

  private readShortLines(at: number, limit: number, shortLine: ShortLine): number {
    const { codes } = this.text;
    const data = this.block.data as Float64Array;
    while (at < limit && !this.finished) {
      const end = readShortLine(codes, at, shortLine, data, this.blockRows * shortLine.width);
      if (end < 0) break;
      at = end + 1;
      this.line++;
      this.countRow();
    }
    return at;
  }

  private hashLine(): HashLine {
    const { row, plan, settings } = this;
    if (row.hash === Hash.None || isSurelyRow(row, settings.missing)) return HashLine.Row;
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
    const column = settings.skipFooter === undefined ? this.totals.columnOf(row) : -1;
    if (column >= 0 && this.rowsRead > 0 && this.rowsRead + 1 < settings.maxRows && !this.hasRowAfter()) {
      if (!last) return false;
      throw new ValueError(
        `line ${this.line}, column ${column + 1}: ${describe(bare(row.value(column)))} may start a row of data or of totals; give skipFooter: 1 to drop it, or skipFooter: 0`,
      );
    }
    if (column >= 0) this.totals.pass(row);
    this.convert();
    this.textColumns.check(row, this.warnOfColumn);
    this.countRow();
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
    const { row } = this;
    const { columns, numbers } = this.plan;
    const { data } = this.block;
    const first = this.blockRows * columns.length;
    let i = 0;
    try {
      for (; i < columns.length; i++) data[first + i] = numbers.read(row, columns[i]);
    } catch (error) {
      throw error instanceof CellError ? this.cellError(error, columns[i]) : error;
    }
  }

  private countRow(): void {
    this.rowsRead++;
    if (++this.blockRows === this.block.shape[0]) this.flush();
  }

  private flush(): void {
    this.blocks.push(copyOf(sliceAxis(this.block, 0, 0, this.blockRows)));
    this.blockRows = 0;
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
    if (++this.columnWarnings > MOST_COLUMN_WARNINGS) return;
    const others =
      this.columnWarnings === MOST_COLUMN_WARNINGS ? ' Further such columns are not listed.' : '';
    this.warn(
      'NDFOLD_DROPPED_COLUMN',
      `numericOnly leaves out ${this.columnInWords(column)}, though it holds numbers such as ${describe(this.row.value(column).trim())} at line ${this.line}. To read it, name it in usecols, and list its words in missing or remove its units.${others}`,
    );
  };
}
