// Has the addon convert the rows that it has found. Where a cell does not fit, the column's type, its order of day and
// month, or the table's decimal mark may give way, if it was only a guess. Those columns are then converted again.

import type { TypedArray } from '../../../../types/dtypes.js';
import type { CellFault, Job } from '../../../../types/text.js';
import { describe } from '../../../base/errors.js';
import { DISAMBIGUATION_REMEDY, fromLocal } from '../../../compute/times/local-times.js';
import { allocate } from '../../../memory/allocate.js';
import { copyInto } from '../../../memory/copying.js';
import { mapped, retyped, ticksOf } from '../../../memory/mapping.js';
import { INT64 } from '../../../view/dtypes.js';
import { NAT } from '../../../view/times.js';
import { Conversion, FAULTS, native, Trait } from '../native.js';
import { chooseMark, leadOf } from '../sniff/mark.js';
import type { Row } from '../sniff/row.js';
import { ONLY_TEXT } from './column-types.js';
import type { Column } from './column.js';
import { blankColumnError, cellError, columnInWords, faultError, type CellPlace } from './messages.js';
import type { Pass } from './table.js';

const MOST_COLUMN_WARNINGS = 1000;
const MOST_WATCHED_COLUMNS = 100_000;

/** Rows that the addon has just scanned. */
export interface Scanned {
  readonly text: Buffer;
  rowAt(row: number): Row;
}

/** Some of those, and how many rows the outputs should have room for if they must grow. */
export interface Stretch extends Scanned {
  readonly first: number;
  readonly count: number;
  readonly wanted: number;
}

interface Misfit {
  readonly slot: number;
  readonly fault: CellFault;
  readonly row: number;
  readonly column: number;
}

export class Converting {
  /** The first slots are the pass's columns. The others only check their cells. */
  private readonly checks = new Map<number, 'Blank' | 'NoQuantity'>();
  private readonly outcomes: Int32Array;
  private columnWarnings = 0;

  constructor(
    private readonly reader: object,
    private readonly pass: Pass,
  ) {
    const { columns, layout, table } = pass;
    if (table.mark) native.setMark(reader, table.mark.charCodeAt(0));
    columns.forEach(({ rule }, slot) => {
      native.setRule(reader, slot, rule);
    });
    if (layout.margin > 0) this.addCheck('Blank', 0, layout.margin);
    for (const column of layout.textColumns.subarray(0, MOST_WATCHED_COLUMNS))
      this.addCheck('NoQuantity', column, 1);
    this.outcomes = new Int32Array(4 * (columns.length + this.checks.size));
  }

  convert(stretch: Stretch): void {
    const { columns } = this.pass;
    let slots = [...columns.keys(), ...this.checks.keys()];
    while (slots.length > 0) {
      const misfits = this.run(slots, stretch).sort((a, b) => a.row - b.row || a.column - b.column);
      const isMarkNew = misfits.some(({ fault }) => fault === 'MarkUnknown') && this.findMark();
      slots = misfits.filter((misfit) => this.mend(misfit, stretch, isMarkNew)).map(({ slot }) => slot);
      slots.sort((a, b) => a - b);
    }
    if (columns.some(({ doubt }) => doubt?.isAboutMark)) this.findMark();
    columns.forEach((column, slot) => {
      if (column.output && column.timeZone !== undefined) this.leaveZone(column, slot, stretch);
    });
  }

  private addCheck(name: 'Blank' | 'NoQuantity', column: number, count: number): void {
    const slot = this.pass.columns.length + this.checks.size;
    native.setRule(this.reader, slot, { conversion: Conversion[name], column, count });
    this.checks.set(slot, name);
  }

  private run(slots: readonly number[], { text, first, count, wanted }: Stretch): Misfit[] {
    const { columns, rowsHeld } = this.pass;
    const jobs: Job[] = [];
    for (const slot of slots) {
      const column = columns.at(slot);
      const { output } = column ?? {};
      if (column?.type === 'text' && !output) continue;
      jobs.push({
        slot,
        target: output?.reserve(rowsHeld, rowsHeld + count, wanted).data as TypedArray | undefined,
        offset: output && column ? rowsHeld * output.width + column.offset : 0,
        pitch: output?.width ?? 1,
        sums: column && this.pass.sumsFor(column),
      });
    }
    native.convertRows(this.reader, text, first, count, jobs, this.outcomes);
    const misfits: Misfit[] = [];
    jobs.forEach(({ slot, sums }, i) => {
      const [column, at] = [columns.at(slot), 4 * i];
      const fault = FAULTS[this.outcomes[at + 1]];
      if (column) column.traits |= this.outcomes[at];
      if (fault !== 'None')
        misfits.push({
          slot,
          fault: fault as CellFault,
          row: this.outcomes[at + 2],
          column: this.outcomes[at + 3],
        });
      else if (column) column.sums = sums;
    });
    return misfits;
  }

  /** Says whether the cells have now shown it. */
  private findMark(): boolean {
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

  private placeOf({ row, column }: Pick<Misfit, 'row' | 'column'>, stretch: Stretch): CellPlace {
    const { layout, rowsRead } = this.pass;
    return { row: stretch.rowAt(row), column, layout, isFirstRow: rowsRead === 0 && row === stretch.first };
  }

  /** Throws unless something can give way. Says whether the column is to be converted again. */
  private mend(misfit: Misfit, stretch: Stretch, isMarkNew: boolean): boolean {
    const { columns, table, rowsRead } = this.pass;
    const column = columns.at(misfit.slot);
    if (!column) return this.report(misfit, stretch);
    const error = (fault: CellFault): Error =>
      faultError(fault, this.placeOf(misfit, stretch), column, table.mark, table.settings);
    const type = column.typeShown();
    const [own, other] = column.orders;
    if (type !== column.type && (!column.doubt || type === 'text')) {
      if (table.isFixed) throw error('OtherType');
      table.retype(column, type, rowsRead);
    } else if (misfit.fault === 'MarkUnknown') {
      if (!isMarkNew) table.putOff(column, error('MarkUnknown'), true);
    } else if (
      column.holdsDates &&
      column.traits & other &&
      ['OtherType', 'OtherOrder'].includes(misfit.fault)
    ) {
      if (column.givenDayFirst !== undefined || column.traits & own)
        table.putOff(column, error('OtherOrder'), false);
      else table.swapOrder(column, rowsRead);
    } else if (!isMarkNew) {
      throw error(misfit.fault);
    }
    native.setRule(this.reader, misfit.slot, column.rule);
    return true;
  }

  private report(misfit: Misfit, stretch: Stretch): false {
    const { layout, table } = this.pass;
    const { row, column } = this.placeOf(misfit, stretch);
    if (this.checks.get(misfit.slot) === 'Blank') throw blankColumnError(row, column, table.settings);
    this.checks.delete(misfit.slot);
    if (++this.columnWarnings > MOST_COLUMN_WARNINGS) return false;
    const others =
      this.columnWarnings === MOST_COLUMN_WARNINGS ? ' Further such columns are not listed.' : '';
    table.warn(
      'NDFOLD_DROPPED_COLUMN',
      `numericOnly leaves out ${columnInWords(layout, column)}, though it holds numbers such as ${describe(row.value(column))} at line ${row.line}. To read it, name it in usecols, and list its words in missing or remove its units.${others}`,
    );
    return false;
  }

  /** The addon has taken times with no offset as UTC. */
  private leaveZone(column: Column, slot: number, stretch: Stretch): void {
    const { text, first, count } = stretch;
    const times = (column.output as NonNullable<Column['output']>).rows(this.pass.rowsHeld, count);
    const zoned = column.traits & Trait.Zoned ? allocate([count], INT64) : undefined;
    if (zoned) {
      native.setRule(this.reader, slot, { ...column.rule, wantsOnlyZoned: true });
      native.convertRows(
        this.reader,
        text,
        first,
        count,
        [{ slot, target: zoned.data as TypedArray }],
        this.outcomes,
      );
      native.setRule(this.reader, slot, column.rule);
    }
    const isLocal = zoned && mapped('equal', INT64, zoned, NAT);
    const local = isLocal
      ? retyped(mapped('select', INT64, isLocal, ticksOf(times), NAT), times.dtype)
      : times;
    const instants = fromLocal(
      local,
      column.timeZone as string,
      column.spec.disambiguation ?? 'reject',
      (position, fault) =>
        cellError(
          { ...this.placeOf({ row: first + position, column: column.place }, stretch), isFirstRow: false },
          fault,
          DISAMBIGUATION_REMEDY,
        ),
    );
    copyInto(
      ticksOf(times),
      isLocal ? mapped('select', INT64, isLocal, ticksOf(instants), zoned) : ticksOf(instants),
    );
  }
}
