// Where a table's rows go. Both readers write cells of 64 bits, which a sink then keeps in its own dtypes.

import { allocate } from '../../memory/allocate.js';
import { copyInto, copyOf } from '../../memory/copying.js';
import { dispose } from '../../memory/disposal.js';
import { retyped } from '../../memory/mapping.js';
import { FLOAT64, INT64, Kind, type DTypeInfo } from '../../view/dtypes.js';
import { memoryOf } from '../../view/memory.js';
import { replaced, sliceAxis } from '../../view/reshaping.js';
import { View } from '../../view/view.js';
import { BulkReader, numberRule } from './bulk.js';
import type { Decoding } from './decoding.js';
import type { Plan } from './plan.js';
import type { Row } from './row.js';
import type { TableSettings } from './settings.js';

export interface Sink<Block> {
  readonly bulk: BulkReader;
  /** Whether `cells` holds whole columns together, rather than whole rows. */
  readonly byColumn: boolean;
  /** Whether the table's last column may be text, in which `Flat 1 #2` has no comment. */
  readonly mayEndInText?: boolean;
  /** Writes a row that the addon left. `cells` is int64, with a column for each of the plan's. Throws a CellError. */
  convert(row: Row, cells: CellWriter): void;
  take(cells: View): Block;
}

export interface CellWriter {
  /** Which of the plan's columns is being read. */
  slot: number;
  put(value: number | bigint, isFloat: boolean): void;
  /** Hands the rows before this one to the sink, as it is about to change what a column's cells mean. */
  flush(): void;
}

export type MakeSink<Block> = (plan: Plan, settings: TableSettings, decoding: Decoding) => Sink<Block>;

export function wideDTypeOf(dtype: DTypeInfo): DTypeInfo {
  return dtype.kind === Kind.Float ? FLOAT64 : INT64;
}

/** The same bits as another 64-bit dtype. */
export function cellsAs(cells: View, dtype: DTypeInfo): View {
  if (dtype !== FLOAT64) return retyped(cells, dtype);
  return new View(
    memoryOf(new Float64Array((cells.data as BigInt64Array).buffer)),
    dtype,
    cells.shape,
    cells.strides,
    cells.offset,
    false,
  );
}

/** All columns in one dtype, as blocks of rows. */
export const matrixSink: MakeSink<View> = (plan, settings) => {
  const { columns, numbers } = plan;
  const { dtype, fillValue } = settings;
  const bulk = new BulkReader(plan, settings);
  const rule = numberRule(dtype, fillValue);
  if (bulk.isUsable)
    columns.forEach((column, slot) => {
      bulk.setRule(column, slot, rule);
    });
  return {
    bulk,
    byColumn: false,
    convert(row, cells) {
      for (cells.slot = 0; cells.slot < columns.length; cells.slot++)
        cells.put(numbers.read(row, columns[cells.slot], dtype), dtype.kind === Kind.Float);
    },
    take: (cells) => copyOf(cellsAs(cells, wideDTypeOf(dtype)), dtype),
  };
};

/** Each block is freed once it is copied, so that the whole is never in memory twice. */
export function joinBlocks(
  blocks: readonly View[],
  dtype: DTypeInfo,
  convert = (block: View): View => block,
): View {
  if (blocks.length === 1 && blocks[0].dtype === dtype) return convert(blocks[0]);
  const rows = blocks.reduce((total, { shape }) => total + shape[0], 0);
  const whole = allocate(replaced(blocks.at(0)?.shape ?? [0], 0, rows), dtype);
  let start = 0;
  for (const block of blocks) {
    const converted = convert(block);
    copyInto(sliceAxis(whole, 0, start, block.shape[0]), converted);
    start += block.shape[0];
    [block, converted].forEach(dispose);
  }
  return whole;
}
