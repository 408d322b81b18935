// What converting delimited text adds: it finds the decimal mark, and watches the columns that are left out.

import { describe } from '../../../base/errors.js';
import { Conversion, native } from '../native.js';
import type { Layout } from '../sniff/layout.js';
import { chooseMark, leadOf } from '../sniff/mark.js';
import { ONLY_TEXT } from './column-types.js';
import { Converting, type Misfit, type Stretch } from './converting.js';
import { blankColumnError, columnInWords } from './messages.js';
import type { Pass } from './table.js';

const MOST_COLUMN_WARNINGS = 1000;
const MOST_WATCHED_COLUMNS = 100_000;

export class DelimitedConverting extends Converting<Layout> {
  /** The slots after the pass's columns, which only check their cells. */
  private readonly checks = new Map<number, 'Blank' | 'NoQuantity'>();
  private columnWarnings = 0;

  constructor(reader: object, pass: Pass<Layout>) {
    super(reader, pass);
    const { layout, table } = pass;
    if (table.mark) native.setMark(reader, table.mark.charCodeAt(0));
    if (layout.margin > 0) this.addCheck('Blank', 0, layout.margin);
    for (const column of layout.textColumns.subarray(0, MOST_WATCHED_COLUMNS))
      this.addCheck('NoQuantity', column, 1);
  }

  protected override slots(): number[] {
    return [...super.slots(), ...this.checks.keys()];
  }

  protected override findMark(): boolean {
    const { columns, layout, table } = this.pass;
    if (table.mark) return false;
    const speakers = columns.filter(({ isGuessed, traits }) => !(isGuessed && traits & ONLY_TEXT));
    table.mark = chooseMark(
      speakers.map(({ traits }) => ({ traits, lead: leadOf(traits), isRead: true })),
      layout.dialect.delimiter,
    );
    if (table.mark) native.setMark(this.reader, table.mark.charCodeAt(0));
    return table.mark !== undefined;
  }

  protected override mend(misfit: Misfit, stretch: Stretch, isMarkNew: boolean): boolean {
    if (!this.checks.has(misfit.slot)) return super.mend(misfit, stretch, isMarkNew);
    const { layout, table } = this.pass;
    const { line, value } = stretch.cellAt(misfit.row, misfit.column);
    if (this.checks.get(misfit.slot) === 'Blank')
      throw blankColumnError(line, misfit.column, value, table.settings);
    this.checks.delete(misfit.slot);
    if (++this.columnWarnings > MOST_COLUMN_WARNINGS) return false;
    const others =
      this.columnWarnings === MOST_COLUMN_WARNINGS ? ' Further such columns are not listed.' : '';
    table.warn(
      'NDFOLD_DROPPED_COLUMN',
      `numericOnly leaves out ${columnInWords(layout, misfit.column)}, though it holds numbers such as ${describe(value)} at line ${line}. To read it, name it in usecols, and list its words in missing or remove its units.${others}`,
    );
    return false;
  }

  private addCheck(name: 'Blank' | 'NoQuantity', column: number, count: number): void {
    const slot = this.pass.columns.length + this.checks.size;
    native.setRule(this.reader, slot, { conversion: Conversion[name], column, count });
    this.checks.set(slot, name);
  }
}
