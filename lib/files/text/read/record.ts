// A table whose columns each have their own type, by name.

import type { Description, TableFormat } from '../../../../types/files.js';
import { ValueError } from '../../../base/errors.js';
import { asDType } from '../../../memory/copying.js';
import { dispose } from '../../../memory/disposal.js';
import { FLOAT64 } from '../../../view/dtypes.js';
import { View } from '../../../view/view.js';
import type { ColumnValues } from '../../columns/casting.js';
import type { FoundTable } from '../../columns/found.js';
import { native } from '../native.js';
import type { Column } from './column.js';
import type { PieceReader, ReaderOptions } from './pieces.js';
import { Table } from './table.js';
import { takeTexts, type Handover } from './texts.js';

export abstract class RecordTable<Layout = unknown> extends Table<Layout> {
  abstract readonly format: TableFormat;
  handover: Handover | undefined;
  protected values = new Map<Column, ColumnValues>();
  protected allNames: string[] | undefined;
  protected dropsApostrophes = false;
  private held: View[] = [];
  private rows: number | undefined;

  /** Takes the rows that the pass holds, for those of its columns that need no other. */
  collect({ rows: reader }: PieceReader): void {
    if (!reader) return;
    const { pass, handle } = reader;
    const { rowsHeld: rows } = pass;
    if (rows !== (this.rows ??= rows)) throw new ValueError('the file has changed while it was read');
    const [{ dropsApostrophes, handover }, { isPart = false }] = [this, this.settings];
    if (handover === 'lent') this.held.splice(0).forEach(dispose);
    pass.columns.forEach((column, slot) => {
      const { output, type = FLOAT64, hasFilledGaps: hasGaps } = column;
      if (!output) return;
      const values =
        type === 'text'
          ? takeTexts({ handle, slot, output, rows, dropsApostrophes, hasGaps, isPart, handover }, this.held)
          : asDType(handover === 'lent' ? output.rows(0, rows) : output.take(rows), type);
      this.values.set(column, values);
      column.hasFilledGaps = false;
      if (values instanceof View && handover !== 'lent') this.held.push(values);
      if (type === 'text' && !handover) native.setRule(handle, slot, column.rule);
    });
    pass.rowsHeld = 0;
  }

  /** What has been collected, in the file's order or the user's. */
  take(): FoundTable {
    const { rows = 0, mark, format, allNames } = this;
    const columns = (this.columns ?? [])
      .filter((column) => this.has(column))
      .map((column) => ({ ...column.found, values: this.values.get(column) }));
    // A Map that is cleared leaves its old tables linked, and one in V8's old generation would keep every later batch.
    this.values = new Map();
    [this.held, this.rows] = [this.handover === 'lent' ? this.held : [], undefined];
    return { format, rows, columns, allNames, mark };
  }

  override close(): void {
    super.close();
    this.held.splice(0).forEach(dispose);
  }

  /** Whether the text has this column, and the user is to get it. */
  protected has({ isHidden }: Column): boolean {
    return !isHidden;
  }

  abstract open(options: ReaderOptions): PieceReader;

  /** The options that read it with no guess, but for its columns. Call after a pass over all of the text. */
  abstract describe(reader: PieceReader): Partial<Description>;
}
