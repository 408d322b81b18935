// The bytes of a delimited text, in pieces of any size, to blocks of rows.

import { allocate, describe, OverflowError, ValueError } from '#core';
import type { View } from '../../array/view.js';
import { bare, isBlank } from './cells.js';
import { Decoding } from './decoding.js';
import { fits } from './layout.js';
import { CellError } from './numbers.js';
import { readPlainRows } from './plain-rows.js';
import { makePlan, takeSample, type Plan } from './plan.js';
import {
  afterLines,
  commentRemover,
  countLineEnds,
  splitRows,
  startOfLastLines,
  tidy,
  type Row,
} from './rows.js';
import type { TableSettings } from './settings.js';

/** Without a limit, one stray quote would draw the whole file into memory. */
const LONGEST_ROW = 32 * 1024 * 1024;
const TOTAL = /^\s*(?:(?:grand )?totals?|sum):?\s*$/i;

export class TableReader {
  private readonly decoding: Decoding;
  private readonly removeComments: (text: string) => string;
  private plan: Plan | undefined;
  /** Text that is not yet rows, and the line on which it starts. */
  private pending = '';
  private line = 1;
  /** Text this long was not enough, so the next try waits for twice as much. */
  private tooShort = 0;
  /** The latest rows, which may turn out to be the footer. */
  private held: Row[] = [];
  private totalsSeen = 0;
  private rowsRead = 0;

  constructor(private readonly settings: TableSettings) {
    this.decoding = new Decoding(settings.encoding);
    this.removeComments = commentRemover(settings.comments);
  }

  /** Whether `maxRows` rows have been read. */
  get finished(): boolean {
    return this.plan !== undefined && this.rowsRead === this.settings.maxRows;
  }

  /** Those of the columns that are read, once a header has been seen. */
  get names(): string[] | undefined {
    const { names, columns = [] } = this.plan ?? {};
    return names && columns.map((column) => names.at(column) ?? '');
  }

  /** The rows that these bytes complete, in blocks. The last bytes give at least one, if only an empty one. */
  push(bytes: Uint8Array, last: boolean): View[] {
    this.pending += this.decoding.push(bytes, last);
    if (!last && this.pending.length <= 2 * this.tooShort) return [];
    if (last && !this.pending.endsWith('\n')) this.pending += '\n';
    let text = this.pending.slice(0, this.pending.lastIndexOf('\n') + 1);
    for (; this.line <= this.settings.skiprows && text !== ''; text = text.slice(afterLines(text, 1)))
      this.consume(1);

    const sample = this.plan ? undefined : takeSample(text, this.settings, last);
    if (sample)
      this.plan = makePlan(sample, this.line, this.settings, (name) => this.decoding.spellingsOf(name));
    const blocks = this.plan ? this.readText(this.plan, this.removeComments(text), last) : [];
    this.tooShort = this.pending.length;
    if (this.tooShort > LONGEST_ROW && !this.finished)
      throw new ValueError(
        `line ${this.line}: no row ends within ${LONGEST_ROW} characters; a quote may be left open`,
      );
    return blocks;
  }

  private consume(lines: number): void {
    this.pending = this.pending.slice(afterLines(this.pending, lines));
    this.line += lines;
  }

  /** The short cut takes all but the last lines, which must hold any rows that may be the footer. */
  private readText(plan: Plan, text: string, last: boolean): View[] {
    const { dtype, maxRows, skipFooter = 1 } = this.settings;
    const kept = skipFooter + 1;
    const lines = countLineEnds(text) - kept;
    const applies =
      lines > 0 &&
      this.line >= plan.dataLine &&
      this.rowsRead + this.held.length + lines <= maxRows &&
      !text.includes('"') &&
      (plan.numeric.includes(0) || !/^[^\S\n]*(?:grand|total|sum)/im.test(text));
    if (!applies) return [this.readRows(plan, text, last)];
    const cut = startOfLastLines(text, kept);
    // A copy: the parser's garbage is long-lived, and a slice would keep the whole text alive with it.
    const tail = text.slice(cut).split('\n').join('\n');
    if (splitRows(tail, plan.delimiter, 0).rows.length < skipFooter) return [this.readRows(plan, text, last)];
    const earlier = this.take(plan, this.held.splice(0), false);
    const plain = readPlainRows(tidy(text.slice(0, cut), plan.delimiter, false), lines, plan, dtype);
    if (!plain) return [earlier, this.readRows(plan, text, last)];
    this.pending = this.pending.slice(startOfLastLines(this.pending, kept));
    this.line += lines;
    this.rowsRead += plain.shape[0];
    return [earlier, plain, this.readRows(plan, tail, last)];
  }

  private readRows(plan: Plan, text: string, last: boolean): View {
    const { skipFooter } = this.settings;
    const { rows: found, nextLine, quotes } = splitRows(text, plan.delimiter, this.line);
    this.consume(nextLine - this.line);
    const rows = this.held.concat(found.filter(({ line }) => line >= plan.dataLine));
    const isBroken = quotes === 'stray' || (quotes === 'open' && last);
    const kept = isBroken ? 0 : (skipFooter ?? (last ? 0 : 1));
    this.held = rows.splice(Math.max(0, rows.length - kept));
    const block = this.take(plan, rows, last && !isBroken);
    if (isBroken && !this.finished) {
      const fault = quotes === 'open' ? 'is never closed' : 'is followed by more text in its cell';
      const start = describe(this.pending.slice(0, this.pending.indexOf('\n')));
      throw new ValueError(
        `line ${this.line}: a quote in ${start} ${fault}; mend it, or drop the line with skiprows`,
      );
    }
    return block;
  }

  private take(plan: Plan, rows: readonly Row[], areLast: boolean): View {
    const wanted = rows.slice(0, this.settings.maxRows - this.rowsRead);
    const block = this.convert(plan, wanted);
    this.rowsRead += wanted.length;
    if (this.settings.skipFooter === undefined) this.refuseTotals(plan, wanted, areLast && !this.finished);
    return block;
  }

  /** A spreadsheet's row of totals would count everything twice. */
  private refuseTotals({ numeric }: Plan, rows: readonly Row[], areLast: boolean): void {
    if (numeric.includes(0)) return;
    for (const { cells } of rows) if (TOTAL.test(cells[0])) this.totalsSeen++;
    const row = rows.at(-1);
    if (areLast && row && this.totalsSeen === 1 && this.rowsRead > 1 && TOTAL.test(row.cells[0])) {
      throw new ValueError(
        `line ${row.line}, column 1: ${describe(bare(row.cells[0]))} may start a row of data or of totals; give skipFooter: 1 to drop it, or skipFooter: 0`,
      );
    }
  }

  private convert(
    { columns, width, margin, blankUntil, names, numbers, delimiter }: Plan,
    rows: readonly Row[],
  ): View {
    // Short rows of a very wide table must not be given their room before they are refused.
    const room = rows.findIndex((row) => !fits(row, width));
    const block = allocate([room < 0 ? rows.length : room, columns.length], this.settings.dtype);
    const { data } = block;
    let next = 0;
    for (const row of rows) {
      const { cells, line } = row;
      const stray = cells.findIndex((cell, column) => (column < margin || column >= width) && !isBlank(cell));
      if (stray >= 0 && (stray < margin || cells.length <= blankUntil)) {
        throw new ValueError(
          `line ${line}, column ${stray + 1}: ${describe(cells[stray])} is in a column that was blank until now; choose the columns with usecols`,
        );
      }
      if (!fits(row, width)) {
        const ifMarks = delimiter === ',' ? ", give decimal: ',' if it is one number" : '';
        throw new ValueError(
          `line ${line}: expected ${width} cells, got ${cells.length} in ${describe(cells.join(delimiter))}; give the right delimiter${ifMarks}, or drop it with skiprows, skipFooter or comments`,
        );
      }
      try {
        for (const column of columns) {
          data[next] = numbers.read(cells[column]);
          next++;
        }
      } catch (error) {
        if (!(error instanceof CellError)) throw error;
        const column = columns[next % columns.length];
        const place = `line ${line}, column ${column + 1}${names?.at(column) ? ` (${describe(names[column])})` : ''}`;
        const ifHeader =
          !names && this.rowsRead === 0 && row === rows[0] ? '; header: true takes this row as names' : '';
        const message = `${place}: ${describe(cells[column].trim())} ${error.fault}; ${error.remedy}${ifHeader}`;
        throw error.overflows ? new OverflowError(message) : new ValueError(message);
      }
    }
    return block;
  }
}
