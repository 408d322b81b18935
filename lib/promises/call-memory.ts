// The caller's side of one call's memory. A buffer is shared, not copied, and stays alive whatever
// becomes of it here. Only one that can shrink, or that the host cannot share, is copied.

import { types } from 'node:util';
import type { TypedArray } from '../../types/dtypes.js';
import { addon } from '../addon/binary.js';
import type { Options } from '../args/options.js';
import { countReceived, makeRoomToReceive } from '../memory/collecting.js';
import { copyInto } from '../memory/copying.js';
import { checkAttached } from '../memory/disposal.js';
import { OBJECT, type Storage } from '../view/dtypes.js';
import { memoryOf } from '../view/memory.js';
import { View } from '../view/view.js';
import { storageOver, type Request, type Stretch, type Success } from './messages.js';
import { pack, unpack, Unsendable, type Packed } from './packing.js';

/** By the engine's own getter, which an instance cannot override. */
function canShrink(buffer: ArrayBufferLike): boolean {
  return Reflect.get(ArrayBuffer.prototype, 'resizable', buffer) === true;
}

export class CallMemory {
  private readonly buffers: Request['buffers'][number][] = [];
  private readonly stretches: Stretch[] = [];
  private readonly bufferNumbers = new Map<ArrayBufferLike, number | undefined>();
  /** In the order of their numbers. */
  private readonly storageNumbers = new Map<Storage, number>();

  /** Objects and Maps may lie `namedDepth` deep, where the options are at 1 and an argument at 2. */
  request(name: string, args: readonly unknown[], options: Options, namedDepth: number): Request {
    makeRoomToReceive();
    const packed = pack([args, options], namedDepth, (view) => this.numberOf(view));
    return { name, call: packed, buffers: this.buffers, storages: this.stretches };
  }

  /** Whether or not the thread ever took them. */
  release(): void {
    for (const buffer of this.buffers) if (typeof buffer === 'number') addon.cancelShare(buffer);
  }

  unpack(result: Packed, reply: Success): unknown {
    for (const buffer of reply.buffers) if (buffer) countReceived(buffer);
    const own = [...this.storageNumbers.keys()];
    const made = reply.storages.map((stretch) =>
      Array.isArray(stretch) ? Array.from(stretch) : storageOver(stretch, reply.buffers),
    );
    return unpack(result, [...own, ...made], (storage) => storage >= own.length);
  }

  /** Puts the result into `out`, if it was written to a copy. */
  settle(out: View, reply: Success): void {
    const stretch = this.stretches[this.storageNumbers.get(checkAttached(out, 'out').data) as number];
    if (reply.buffers[stretch.buffer] === undefined) return;
    copyInto(
      out,
      new View(
        memoryOf(storageOver(stretch, reply.buffers)),
        out.dtype,
        out.shape,
        out.strides,
        out.offset,
        true,
      ),
    );
  }

  private numberOf({ memory, dtype }: View): number {
    if (dtype === OBJECT) throw new Unsendable();
    const data = memory.expose();
    const known = this.storageNumbers.get(data);
    if (known !== undefined) return known;
    const { buffer, byteOffset, length } = data as TypedArray;
    if (!this.bufferNumbers.has(buffer)) this.bufferNumbers.set(buffer, this.share(buffer));
    const shared = this.bufferNumbers.get(buffer);
    const copy = (): number =>
      this.buffers.push(new Uint8Array(buffer, byteOffset, length * dtype.bytes).slice().buffer) - 1;
    this.stretches.push({
      buffer: shared ?? copy(),
      dtype: dtype.name,
      byteOffset: shared === undefined ? 0 : byteOffset,
      length,
    });
    this.storageNumbers.set(data, this.stretches.length - 1);
    return this.stretches.length - 1;
  }

  private share(buffer: ArrayBufferLike): number | undefined {
    if (types.isSharedArrayBuffer(buffer)) return this.buffers.push(buffer) - 1;
    const handle = canShrink(buffer) ? undefined : addon.shareBuffer(buffer);
    return handle === undefined ? undefined : this.buffers.push(handle) - 1;
  }
}
