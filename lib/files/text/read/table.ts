// The columns of a table. They outlive one pass over its text, and keep what that has shown.

import { describe } from '../../../base/errors.js';
import { warn } from '../../../base/warnings.js';
import { isTime } from '../../../view/dtypes.js';
import { Trait } from '../native.js';
import type { ColumnType, Mark, TableSettings } from '../settings.js';
import type { Column } from './column.js';
import { DoubtError } from './doubt.js';
import { Output } from './output.js';

/** A wider table is not checked for a row of totals by its numbers. */
const MOST_SUMMED_COLUMNS = 1000;

export type Warn = (code: string, message: string) => void;

/** One pass over the text. `Layout` is what its format has to find before it reads rows. */
export class Pass<Layout> {
  rowsRead = 0;
  /** In the outputs, since rows were last taken. */
  rowsHeld = 0;
  private readonly takesSums: boolean;

  constructor(
    readonly table: Table<Layout>,
    readonly layout: Layout,
    readonly columns: Column[],
    readonly looksForTotals: boolean,
  ) {
    this.takesSums =
      looksForTotals && columns.reduce((all, { count }) => all + count, 0) <= MOST_SUMMED_COLUMNS;
  }

  /** A copy of its sums, for the next rows to be added to. */
  sumsFor({ type, count, sums, doubt }: Column): Float64Array | undefined {
    if (!this.takesSums || doubt || typeof type !== 'object' || isTime(type)) return undefined;
    return sums?.slice() ?? new Float64Array(count);
  }
}

export abstract class Table<Layout> {
  mark: Mark | undefined;
  columns: Column[] | undefined;
  /** False while passes only find the types. */
  keepsValues = true;
  /** Whether rows are given out as they come, so that nothing can be read again. */
  isFixed = false;
  warn: Warn = warn;

  constructor(readonly settings: TableSettings) {}

  get isStale(): boolean {
    return this.columns?.some(({ isStale }) => isStale) ?? false;
  }

  /** It reads the stale columns if there are any, and otherwise all. */
  begin(layout: Layout): Pass<Layout> {
    const { isStale, settings } = this;
    this.columns ??= this.makeColumns(layout);
    const columns = this.columns.filter((column) => column.isStale || !isStale);
    for (const column of columns) {
      [column.isStale, column.sums] = [false, undefined];
      if (this.keepsValues && !column.isHidden) column.output ??= new Output(column.storedAs);
    }
    return new Pass(this, layout, columns, !isStale && settings.guesses && settings.skipFooter !== 0);
  }

  /** From now on rows are given out as they come. */
  fix(): void {
    [this.keepsValues, this.isFixed] = [true, true];
  }

  retype(column: Column, type: ColumnType, rowsRead: number): void {
    const casts = column.castsTo(type);
    [column.type, column.doubt] = [type, undefined];
    if (type === 'text' && !this.keepsValues) column.isStale = false;
    if (rowsRead > 0 && !casts) this.makeStale(column);
    else column.output?.change(column.storedAs, rowsRead);
  }

  swapOrder(column: Column, rowsRead: number): void {
    column.dayFirst = !column.dayFirst;
    if (rowsRead > 0 && column.traits & Trait.EitherOrder && !this.isFixed) this.makeStale(column);
  }

  /** Later cells may show the mark, or that a column of no declared type is text. */
  putOff(column: Column, error: Error, isAboutMark: boolean): void {
    if (this.isFixed || !(isAboutMark || column.isGuessed)) throw error;
    this.makeStale(column);
    [column.doubt, column.isStale] = [{ error, isAboutMark }, true];
  }

  /** Call after the rows that decide. It throws what is still in doubt. */
  settle(rowsRead: number): void {
    for (const column of this.columns ?? []) {
      const { doubt } = column;
      if (doubt && !(doubt.isAboutMark && this.mark)) throw doubt.error;
      const type = column.typeShown(!doubt && !this.isFixed);
      if (type !== column.type || doubt) this.retype(column, type, rowsRead);
      if (column.hasOpenOrder)
        throw new DoubtError(
          `column ${describe(column.name)}: its dates may have the day or the month first; give dayFirst: true or dayFirst: false`,
        );
    }
  }

  close(): void {
    for (const { output } of this.columns ?? []) output?.close();
  }

  protected abstract makeColumns(layout: Layout): Column[];

  private makeStale(column: Column): void {
    column.output?.close();
    column.output = undefined;
    column.isStale ||= this.keepsValues;
  }
}
