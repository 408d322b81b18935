// The array that rows are read into, before their number is known.

import { allocate, withoutTail } from '../../../memory/allocate.js';
import { copyInto, copyOf } from '../../../memory/copying.js';
import { dispose } from '../../../memory/disposal.js';
import type { DTypeInfo } from '../../../view/dtypes.js';
import { sliceAxis } from '../../../view/reshaping.js';
import type { View } from '../../../view/view.js';

export class Output {
  private room: View | undefined;

  /** A row has `width` elements. */
  constructor(
    public dtype: DTypeInfo,
    readonly width = 1,
  ) {}

  /** Room for `needed` rows, of which the first `kept` have been written. If it has to grow, it is to `wanted`. */
  reserve(kept: number, needed: number, wanted: number): View {
    if (!this.room || this.room.size < needed * this.width) this.move(kept, wanted * this.width);
    return this.room as View;
  }

  /** Keeps the first rows' values. */
  change(dtype: DTypeInfo, kept: number): void {
    if (dtype === this.dtype) return;
    this.dtype = dtype;
    if (this.room) this.move(kept, this.room.size);
  }

  rows(start: number, count: number): View {
    return sliceAxis(this.reserve(0, 0, 0), 0, start * this.width, count * this.width);
  }

  /** The first rows as one axis, in memory of exactly their size. It is then empty again. */
  take(rows: number): View {
    const short = withoutTail(this.reserve(0, 0, 0), rows * this.width);
    const taken = short ?? copyOf(this.rows(0, rows));
    if (short) this.room = undefined;
    this.close();
    return taken;
  }

  close(): void {
    if (this.room) dispose(this.room);
    this.room = undefined;
  }

  private move(kept: number, size: number): void {
    const room = allocate([size], this.dtype);
    if (kept > 0) copyInto(sliceAxis(room, 0, 0, kept * this.width), this.rows(0, kept));
    this.close();
    this.room = room;
  }
}
