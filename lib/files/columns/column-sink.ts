// Keeps each column of a table in its own dtype.

import { addon } from '../../addon/binary.js';
import { ValueError } from '../../base/errors.js';
import { checkHeapRoom } from '../../base/heap.js';
import { progression } from '../../compute/indexing/indices.js';
import { recoded, type Key } from '../../compute/keys/key.js';
import { keyOfNumberedTexts, toKey } from '../../compute/keys/to-key.js';
import { foldAll } from '../../compute/numeric/fold-all.js';
import { copyOf } from '../../memory/copying.js';
import { dispose } from '../../memory/disposal.js';
import { mapped } from '../../memory/mapping.js';
import { FLOAT64, INT32, INT64 } from '../../view/dtypes.js';
import { sliceView } from '../../view/slicing.js';
import type { View } from '../../view/view.js';
import { BulkReader, randomSeed } from '../text/bulk.js';
import type { Decoding } from '../text/decoding.js';
import { uniqueNames } from '../text/names.js';
import { CellError, type NumberReader } from '../text/numbers.js';
import type { Plan } from '../text/plan.js';
import type { Row } from '../text/row.js';
import { Hash } from '../text/scanner.js';
import type { TableSettings } from '../text/settings.js';
import { cellsAs, joinBlocks, type CellWriter, type MakeSink } from '../text/sink.js';
import { totalsColumn } from '../text/totals.js';
import { fitsDoubles, type ColumnValues } from './casting.js';
import { Column, type ColumnType } from './column.js';

const MOST_COLUMNS = 100_000;
/** They give the addon its first rules. The other rows may still change them. */
const ROWS_CONSULTED = 30;

/** Without the apostrophe that saveColumns puts before what a spreadsheet would run. */
export function undefused(text: string): string {
  return /^'+(?:\s*[=+\-@]|[\t\r])/.test(text) ? text.slice(1) : text;
}

/** Columns that outlive one reading of the text, and keep what it has shown. */
export class ColumnSet {
  columns: Column[] | undefined;
  /** Whether rows have been given out, so that no column may change any more. */
  isFixed = false;
  private blocks: View[][] = [];
  private dictionaries: object | undefined;
  private missing: ReadonlySet<string> = new Set();
  rows = 0;

  /** With `keepsRows` false, a reading only finds the types. */
  constructor(
    private readonly wanted: ReadonlyMap<string, ColumnType> | undefined,
    public keepsRows = true,
  ) {}

  get isStale(): boolean {
    return this.columns?.some(({ isStale }) => isStale) ?? false;
  }

  readonly makeSink: MakeSink<undefined> = (plan, settings, decoding) => {
    if (plan.columns.length > MOST_COLUMNS)
      throw new ValueError(
        `it has ${plan.columns.length} columns, and the limit is ${MOST_COLUMNS}; choose some with columns, or use loadtxt`,
      );
    const columns = (this.columns ??= this.firstColumns(plan, settings));
    for (const block of this.blocks.flat()) dispose(block);
    for (const column of columns) column.isStale = false;
    [this.blocks, this.rows, this.missing] = [columns.map(() => []), 0, settings.missing];
    const bulk = new BulkReader(
      plan,
      settings,
      (this.dictionaries = addon.newDictionaries(columns.length, randomSeed())),
    );
    columns.forEach(({ rule }, slot) => {
      bulk.setRule(plan.columns[slot], slot, rule);
    });
    return {
      bulk,
      byColumn: true,
      mayEndInText: columns.some(
        ({ isGuessed, type }, slot) =>
          plan.columns[slot] === plan.width - 1 && (isGuessed || type === 'text'),
      ),
      convert: (row, cells) => {
        for (cells.slot = 0; cells.slot < columns.length; cells.slot++)
          this.convert(row, plan, bulk, decoding, cells);
      },
      take: (cells) => {
        this.rows += cells.shape[0];
        columns.forEach((column, slot) => {
          column.noteOrders(bulk.takeOrders(plan.columns[slot]));
          this.keep(column, slot, cellsAs(sliceView(cells, [':', slot]), column.cellDType));
        });
        return undefined;
      },
    };
  };

  /** The rows since the last call, by name. */
  take(): [string, ColumnValues][] {
    this.rows = 0;
    return (this.columns ?? []).map((column, slot) => {
      column.checkOrder();
      const { name, type = FLOAT64 } = column;
      const blocks = this.blocks[slot].splice(0);
      return [name, type === 'text' ? this.takeTexts(slot, blocks) : joinBlocks(blocks, type)];
    });
  }

  private firstColumns(plan: Plan, settings: TableSettings): Column[] {
    if (plan.width === 0 && this.wanted) throw new ValueError('columns: the text has no header and no rows');
    const names = this.wanted ? undefined : uniqueNames(plan.header, plan.width);
    const types = this.wanted
      ? [...this.wanted]
      : Array.from(plan.columns, (column) => [names?.[column] ?? '', undefined] as const);
    return types.map(([name, type], slot) => {
      const column = new Column(name, type, settings);
      for (const row of column.isGuessed
        ? plan.firstRows.slice(0, Math.min(ROWS_CONSULTED, settings.maxRows))
        : []) {
        try {
          if (row.hash === Hash.None && !row.hasStrayQuote && totalsColumn(row) < 0)
            column.type = column.typeWith(row.value(plan.columns[slot]), plan.numbers);
        } catch (error) {
          // It comes up again with its line, when the row is read.
          if (!(error instanceof CellError)) throw error;
        }
      }
      return column;
    });
  }

  private keep(column: Column, slot: number, cells: View): void {
    const { type = FLOAT64 } = column;
    if (type === INT64 && column.isGuessed && !fitsDoubles(cells)) column.hasLongIntegers = true;
    if (this.keepsRows && !this.isStale && cells.size > 0)
      this.blocks[slot].push(copyOf(cells, type === 'text' ? INT32 : type));
    else if (type === 'text' && !this.keepsRows)
      addon.takeTexts(this.dictionaries as object, slot, randomSeed(), 0);
  }

  private convert(row: Row, plan: Plan, bulk: BulkReader, decoding: Decoding, cells: CellWriter): void {
    const { slot } = cells;
    const [column, place] = [(this.columns as Column[])[slot], plan.columns[slot]];
    if (column.isGuessed && column.type !== 'text') this.widen(column, row.value(place), plan.numbers, cells);
    if (column.type === 'text') {
      const text = row.exactCell(place);
      if (decoding.hasBadBytes && text.includes('\ufffd'))
        throw new CellError("is not valid in the file's encoding", 'give the right encoding');
      cells.put(
        !row.isQuoted(place) && (text === '' || text === '\\N')
          ? 0
          : addon.addText(bulk.dictionaries, slot, text),
        false,
      );
    } else {
      column.noteOrders(bulk.takeOrders(place));
      cells.put(column.read(row, place, plan.numbers), column.cellDType === FLOAT64);
      if (column.isStale && this.isFixed)
        throw new CellError('shows that the dates before it were misread', 'give dayFirst');
    }
    bulk.setRule(place, slot, column.rule);
  }

  private widen(column: Column, cell: string, numbers: NumberReader, cells: CellWriter): void {
    const before = column.type;
    let type = column.typeWith(cell, numbers);
    if (type === before) return;
    if (this.isFixed)
      throw new CellError(
        `does not fit ${typeof before === 'object' ? before.name : 'float64'}, which the first rows have`,
        "give the column's type in columns",
      );
    cells.flush();
    if (type === FLOAT64 && column.hasLongIntegers) type = 'text';
    const keepsCells = type !== 'text' && (before === undefined ? type === FLOAT64 : type?.unit !== 'ns');
    column.isStale ||= !keepsCells && this.rows > 0;
    column.type = type;
  }

  private takeTexts(slot: number, blocks: readonly View[]): Key {
    const dictionaries = this.dictionaries as object;
    checkHeapRoom(0, addon.textsSize(dictionaries, slot));
    const texts = addon.takeTexts(dictionaries, slot, randomSeed(), 1);
    const tidied = texts.map((text) =>
      this.missing.size > 0 && this.missing.has(text.trim().toLowerCase()) ? null : undefused(text),
    );
    const hasGaps = blocks.some((block) => foldAll('min', block) === 0);
    const listed = [hasGaps || texts.length === 0 ? null : tidied[0], ...tidied];
    // Code 0 is the missing text. If there is none, any other can stand in for it.
    const areDistinct = texts.length > 0 && tidied.every((text, i) => text === texts[i]);
    const firsts = mapped('maximum', INT32, progression(hasGaps ? 0 : -1, listed.length), 0);
    const table = areDistinct
      ? keyOfNumberedTexts(firsts, hasGaps ? listed : texts)
      : toKey(blocks.length === 0 ? [] : listed, 'texts');
    return { ...table, codes: joinBlocks(blocks, INT32, (block) => recoded(block, table.codes)) };
  }
}
