// UTF-8 that is waiting to be read.

import { allocate } from '../../memory/allocate.js';
import { dispose } from '../../memory/disposal.js';
import { UINT8 } from '../../view/dtypes.js';
import { sliceAxis } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';

/** The addon's reader looks this far past the end of its text. */
const PADDING = 32;

export class ByteQueue {
  private room: View | undefined;
  private buffer: Buffer = Buffer.alloc(0);
  private start = 0;
  private end = 0;

  get length(): number {
    return this.end - this.start;
  }

  get bytes(): Buffer {
    return this.buffer.subarray(this.start, this.end);
  }

  /** The first `count` bytes and the padding. */
  padded(count: number): View {
    return sliceAxis(this.room as View, 0, this.start, count + PADDING);
  }

  /** Where `count` more bytes can be read to. Appending them from there copies nothing. */
  reserve(count: number): Buffer {
    if (this.end + count + PADDING > this.buffer.length) {
      const [kept, old] = [this.bytes, this.room];
      const needed = kept.length + count + PADDING;
      if (needed > this.buffer.length) {
        this.room = allocate([needed + (needed >> 3) + 4096], UINT8);
        this.buffer = Buffer.from((this.room.data as Uint8Array).buffer);
      }
      [this.start, this.end] = [0, kept.copy(this.buffer)];
      if (old && old !== this.room) dispose(old);
    }
    return this.buffer.subarray(this.end, this.end + count);
  }

  append(bytes: Uint8Array): void {
    if (bytes.buffer === this.buffer.buffer)
      this.buffer.copyWithin(
        this.end,
        bytes.byteOffset,
        bytes.byteOffset === this.end ? 0 : bytes.byteOffset + bytes.length,
      );
    else this.reserve(bytes.length).set(bytes);
    this.end += bytes.length;
  }

  drop(count: number): void {
    this.start += count;
  }

  /** Undoes `drop`, if nothing has been reserved since. */
  restore(count: number): void {
    this.start -= count;
  }

  close(): void {
    if (this.room) dispose(this.room);
  }
}
