// Reading the start of a stream again.

import type { Input } from './async-input.js';

/** A stream's bytes so far. Reading from position 0 starts them again. */
export class KeptBytes {
  private pieces: Buffer[] = [];
  private keeps = true;
  private next = 0;
  private offset = 0;

  /** 0 if the next bytes have to come from the stream. */
  read(into: Uint8Array, position?: number): number {
    if (position === 0) [this.next, this.offset] = [0, 0];
    let count = 0;
    while (this.next < this.pieces.length && count < into.length) {
      const copied = this.pieces[this.next].copy(into, count, this.offset);
      [count, this.offset] = [count + copied, this.offset + copied];
      if (this.offset === this.pieces[this.next].length) [this.next, this.offset] = [this.next + 1, 0];
    }
    if (count === 0 && !this.keeps) [this.pieces, this.next] = [[], 0];
    return count;
  }

  /** Bytes that have just been read from the stream. */
  keep(bytes: Uint8Array): void {
    if (this.keeps && bytes.length > 0) this.next = this.pieces.push(Buffer.from(bytes));
  }

  /** Says that the start will be read at most once more. */
  letGo(): void {
    this.keeps = false;
  }
}

export interface Replay {
  read(into: Uint8Array, position?: number): Promise<number>;
  letGo(): void;
}

/** Reads an input from any position that it has come to. */
export function replayOf(input: Input, size: number | undefined): Replay {
  if (size !== undefined)
    return { read: (into, position) => input.read(into, position), letGo: () => undefined };
  const kept = new KeptBytes();
  return {
    async read(into, position) {
      const known = kept.read(into, position);
      if (known > 0) return known;
      const count = await input.readSome(into);
      kept.keep(into.subarray(0, count));
      return count;
    },
    letGo() {
      kept.letGo();
    },
  };
}
