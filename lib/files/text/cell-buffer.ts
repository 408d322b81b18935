// The cells of the rows that have been read and not yet handed to the sink.

import { allocate } from '../../memory/allocate.js';
import { copyInto } from '../../memory/copying.js';
import { dispose } from '../../memory/disposal.js';
import { INT64 } from '../../view/dtypes.js';
import { sliceAxis } from '../../view/reshaping.js';
import { sliceView } from '../../view/slicing.js';
import type { View } from '../../view/view.js';
import type { CellWriter, Sink } from './sink.js';

/** It starts small for small files, and grows to what a core's cache holds of text and cells. */
const ELEMENTS = { first: 4 * 1024, most: 1024 * 1024 };

export class CellBuffer<Block> implements CellWriter {
  slot = 0;
  readonly blocks: Block[] = [];
  private cells!: View;
  private floats!: Float64Array;
  private integers!: BigInt64Array;
  private rows = 0;

  constructor(
    private readonly sink: Sink<Block>,
    private readonly width: number,
  ) {
    this.allocate(ELEMENTS.first);
  }

  get isEmpty(): boolean {
    return this.rows === 0;
  }

  /** The rows that are free, at most `most` of them. */
  room(most: number): View {
    return sliceAxis(this.cells, 0, this.rows, Math.min(most, this.cells.shape[0] - this.rows));
  }

  put(value: number | bigint, isFloat: boolean): void {
    const at = this.rows * this.cells.strides[0] + this.slot * this.cells.strides[1];
    if (isFloat) this.floats[at] = value as number;
    else this.integers[at] = BigInt(value);
  }

  count(rows: number): void {
    this.rows += rows;
    if (this.rows < this.cells.shape[0]) return;
    this.flush();
    if (this.cells.size >= ELEMENTS.most / 2 || this.width === 0) return;
    this.close();
    this.allocate(Math.min(16 * this.cells.size, ELEMENTS.most));
  }

  /** A row that is partly written becomes the first. */
  flush(): void {
    this.blocks.push(this.sink.take(sliceAxis(this.cells, 0, 0, this.rows)));
    if (this.rows > 0 && this.rows < this.cells.shape[0])
      copyInto(sliceView(this.cells, [0]), sliceView(this.cells, [this.rows]));
    this.rows = 0;
  }

  close(): void {
    dispose(this.cells);
  }

  private allocate(elements: number): void {
    // An odd count keeps the columns from sharing the sets of a cache.
    this.cells = allocate(
      [Math.ceil(elements / Math.max(1, this.width)) | 1, this.width],
      INT64,
      this.sink.byColumn,
    );
    this.integers = this.cells.data as BigInt64Array;
    this.floats = new Float64Array(this.integers.buffer);
  }
}
