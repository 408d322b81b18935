// A buffer of its own would cost a small result many times its work, so small results are cut from slabs.
import { addon } from '../addon/binary.js';
import { OBJECT, UINT8, type DTypeInfo, type Storage } from '../view/dtypes.js';
import { Memory } from '../view/memory.js';
import { collectForSlab, countTaken, makeRoom } from './collecting.js';

const LARGEST_IN_SLAB = 16 * 1024;

/** Enough results to share the cost of a slab, and few enough that one survivor keeps little. */
const SLAB = { results: 128, leastBytes: 32 * 1024, mostBytes: 256 * 1024 };
/** The slab's number comes first. */
const HEADER_BYTES = 64;
/** After a refusal, this many results get their own buffers before the next request. */
const PAUSE = 256;

class Cutter {
  private buffer: ArrayBuffer | undefined;
  /** The slab as each dtype's typed array, made on first use. */
  private storages: (Storage | undefined)[] = [];
  private number = 0;
  private used = 0;
  private bytes = 0;
  private pause = 0;

  cut(dtype: DTypeInfo, size: number): Memory | undefined {
    const bytes = size * dtype.bytes;
    if (bytes > LARGEST_IN_SLAB || dtype === OBJECT) return undefined;
    // A vector that lies across two cache lines costs two.
    let start = bytes < 64 ? (this.used + 7) & ~7 : (this.used + 63) & ~63;
    if (start + bytes >= this.bytes) {
      if (!this.renew(bytes)) return undefined;
      start = HEADER_BYTES;
    }
    this.used = start + bytes;
    return new Memory(
      this.storageOf(dtype),
      start >> (31 - Math.clz32(dtype.bytes)),
      this.number,
      size,
      true,
    );
  }

  /** Clears what was cut last. */
  clear({ base, length }: Memory, { bytes }: DTypeInfo): void {
    (this.storageOf(UINT8) as Uint8Array).fill(0, base * bytes, (base + length) * bytes);
  }

  /** What was cut last can serve again at once, while it is still in cache. */
  shorten(memory: Memory, { bytes }: DTypeInfo, length: number): void {
    if (memory.slab === this.number && (memory.base + memory.length) * bytes === this.used)
      this.used = (memory.base + length) * bytes;
    memory.length = length;
  }

  forget(): void {
    this.buffer = undefined;
    this.storages = [];
    this.number = this.used = this.bytes = this.pause = 0;
  }

  private storageOf(dtype: DTypeInfo): Storage {
    return (this.storages[dtype.code] ??= new dtype.storage(this.buffer as ArrayBuffer));
  }

  private renew(wanted: number): boolean {
    if (!addon.takesOurMemory || this.pause-- > 0) return false;
    this.forget();
    const bytes = Math.min(Math.max(SLAB.results * (wanted & ~7), SLAB.leastBytes), SLAB.mostBytes);
    makeRoom(bytes);
    this.buffer = addon.newSlab(bytes) ?? (collectForSlab(bytes) ? addon.newSlab(bytes) : undefined);
    if (this.buffer === undefined) {
      this.pause = PAUSE;
      return false;
    }
    countTaken(bytes);
    this.bytes = bytes;
    this.number = new Int32Array(this.buffer, 0, 1)[0];
    return true;
  }
}

export const slabs = new Cutter();
