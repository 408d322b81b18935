import type * as V8 from 'node:v8';

import { memoryError } from './errors.js';

/** V8's limit for one plain array is 2^27 - 2, and growing by push overshoots by half. */
const LONGEST_LIST = 2 ** 26;
/** A slot, a bigint in it, and room for a working copy of the slot. */
const BYTES_PER_OBJECT = 48;

/** V8's limit includes its young generation, where nothing can stay. */
const YOUNG_BYTES = 48 * 2 ** 20;

let v8: typeof V8 | undefined;

export function loadV8(): typeof V8 {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and seldom needed
  return (v8 ??= require('node:v8') as typeof V8);
}

export function heapBytes(): { used: number; limit: number } {
  const statistics = loadV8().getHeapStatistics();
  return { used: statistics.used_heap_size, limit: statistics.heap_size_limit };
}

/** V8 ends the process, with no exception, when plain arrays outgrow its heap. */
export function checkHeapRoom(longestList: number, bytes = BYTES_PER_OBJECT * longestList): void {
  if (bytes < 2 ** 24) return;
  const { limit } = heapBytes();
  if (longestList > LONGEST_LIST || bytes > limit / 2) {
    throw memoryError(`could not allocate JS arrays of about ${bytes} bytes on a heap of ${limit}`);
  }
}

/** The same for so many things that a program is likely to keep, so that what it has counts too. */
export function checkRoomToKeep(count: number, things: string, bytes: number): void {
  if (bytes < 2 ** 22) return;
  const { used, limit } = heapBytes();
  if (count > LONGEST_LIST || used + bytes > limit - YOUNG_BYTES)
    throw memoryError(
      `could not allocate ${count} ${things} of about ${Math.round(bytes)} bytes on a heap of ${limit}, with ${used} in use`,
    );
}

/** From so many bytes of UTF-8. */
export function checkRoomForStrings(count: number, textBytes: number): void {
  checkRoomToKeep(count, 'strings', BYTES_PER_OBJECT * count + 2 * textBytes);
}
