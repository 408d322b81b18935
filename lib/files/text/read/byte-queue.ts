// UTF-8 that is waiting to be read.

import { allocate } from '../../../memory/allocate.js';
import { dispose } from '../../../memory/disposal.js';
import { UINT8 } from '../../../view/dtypes.js';
import type { View } from '../../../view/view.js';
import { PADDING } from '../native.js';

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

  /** The first `count` bytes, for the addon. */
  padded(count: number): Buffer {
    return this.buffer.subarray(this.start - PADDING, this.start + count + PADDING);
  }

  /** Where `count` more bytes can be read to. Appending them from there copies nothing. */
  reserve(count: number): Buffer {
    if (this.end + count + PADDING > this.buffer.length) {
      const [kept, old] = [this.bytes, this.room];
      const needed = kept.length + count + 2 * PADDING;
      // Moving a long rest for each small piece would take quadratic time.
      if (needed + (kept.length >> 2) > this.buffer.length) {
        this.room = allocate([needed + (kept.length >> 1) + (needed >> 4)], UINT8);
        this.buffer = Buffer.from((this.room.data as Uint8Array).buffer).fill(0, 0, PADDING);
      }
      [this.start, this.end] = [PADDING, PADDING + kept.copy(this.buffer, PADDING)];
      if (old && old !== this.room) dispose(old);
    }
    return this.buffer.subarray(this.end, this.end + count);
  }

  append(bytes: Uint8Array): void {
    if (bytes.buffer !== this.buffer.buffer) this.reserve(bytes.length).set(bytes);
    else if (bytes.byteOffset !== this.end)
      this.buffer.copyWithin(this.end, bytes.byteOffset, bytes.byteOffset + bytes.length);
    this.end += bytes.length;
  }

  drop(count: number): void {
    this.start += count;
  }

  close(): void {
    if (this.room) dispose(this.room);
  }
}
