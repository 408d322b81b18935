// Has the addon convert the rows that it has found. Where a cell does not fit, the column's type, its order of day and
// month, or the table's decimal mark may give way, if it was only a guess. Those columns are then converted again.

import type { TypedArray } from '../../../../types/dtypes.js';
import type { CellFault, Job } from '../../../../types/text.js';
import { DISAMBIGUATION_REMEDY, fromLocal } from '../../../compute/times/local-times.js';
import { allocate } from '../../../memory/allocate.js';
import { copyInto } from '../../../memory/copying.js';
import { mapped, retyped, ticksOf } from '../../../memory/mapping.js';
import { INT64 } from '../../../view/dtypes.js';
import { NAT } from '../../../view/times.js';
import { FAULTS, native, Trait } from '../native.js';
import { cellError, faultError, type FoundCell } from './cell-messages.js';
import type { Column } from './column.js';
import type { Pass } from './table.js';

/** Rows that the addon has just scanned. */
export interface Scanned {
  readonly text: Buffer;
  cellAt(row: number, column: number): FoundCell;
}

/** Some of those, and how many rows the outputs should have room for if they must grow. */
export interface Stretch extends Scanned {
  readonly first: number;
  readonly count: number;
  readonly wanted: number;
}

export interface Misfit {
  readonly slot: number;
  readonly fault: CellFault;
  readonly row: number;
  readonly column: number;
}

/** Each of the pass's columns has the slot of its own number. */
export class Converting<Layout = unknown> {
  private outcomes = new Int32Array(0);

  constructor(
    protected readonly reader: object,
    readonly pass: Pass<Layout>,
  ) {
    pass.columns.forEach(({ rule }, slot) => {
      native.setRule(reader, slot, rule);
    });
  }

  convert(stretch: Stretch): void {
    const { columns } = this.pass;
    let slots = this.slots();
    if (this.outcomes.length < 4 * slots.length) this.outcomes = new Int32Array(4 * slots.length);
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

  protected slots(): number[] {
    return [...this.pass.columns.keys()];
  }

  private run(slots: readonly number[], { text, first, count, wanted }: Stretch): Misfit[] {
    const { columns, rowsHeld } = this.pass;
    const jobs: Job[] = [];
    for (const slot of slots) {
      const column = columns.at(slot);
      const { output } = column ?? {};
      if (column?.type === 'text' && !output && column.rule.kinds === undefined) continue;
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
  protected findMark(): boolean {
    return false;
  }

  /** Throws unless something can give way. Says whether the column is to be converted again. */
  protected mend(misfit: Misfit, stretch: Stretch, isMarkNew: boolean): boolean {
    const { columns, table, rowsRead } = this.pass;
    const column = columns[misfit.slot];
    const error = (fault: CellFault): Error =>
      faultError(fault, stretch.cellAt(misfit.row, misfit.column), column, table.mark, table.settings);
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
        cellError(stretch.cellAt(first + position, column.place), fault, DISAMBIGUATION_REMEDY),
    );
    copyInto(
      ticksOf(times),
      isLocal ? mapped('select', INT64, isLocal, ticksOf(instants), zoned) : ticksOf(instants),
    );
  }
}
