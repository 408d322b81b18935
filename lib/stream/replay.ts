import type { Input } from '../files/io/async-input.js';

export interface Replay {
  read(into: Uint8Array, position?: number): Promise<number>;
  /** Says that nothing will be read again from now on. */
  letGo(): void;
}

/** Reads an input from any position that it has come to. A stream's bytes are kept for that. */
export function replayOf(input: Input, size: number | undefined): Replay {
  if (size !== undefined)
    return { read: (into, position) => input.read(into, position), letGo: () => undefined };
  let kept: Buffer[] = [];
  let [keeps, next, offset] = [true, 0, 0];
  return {
    async read(into, position) {
      if (position === 0) [next, offset] = [0, 0];
      let count = 0;
      while (next < kept.length && count < into.length) {
        const copied = kept[next].copy(into, count, offset);
        [count, offset] = [count + copied, offset + copied];
        if (offset === kept[next].length) [next, offset] = [next + 1, 0];
      }
      if (count > 0) return count;
      if (!keeps) kept = [];
      count = await input.readSome(into);
      if (keeps && count > 0) next = kept.push(Buffer.from(into.subarray(0, count)));
      return count;
    },
    letGo() {
      keeps = false;
    },
  };
}
