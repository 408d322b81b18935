// How many bytes of results may pile up between two young collections.
import { addon } from '../addon/binary.js';
import { heapBytes } from '../base/heap.js';
import { mostBeyondLimit } from './headroom.js';

const MIB = 2 ** 20;

/** A larger batch falls further out of the cache, and a smaller one shares its collection among fewer. */
const USUAL = { results: 16, leastBytes: 12 * MIB, mostBytes: 32 * MIB };
/** Even a young collection takes longer beside a large heap. Past this time, it is shared among more. */
const SLOW = { seconds: 0.00025, heapBytes: 64 * MIB, bytes: 68 * MIB };
/** A plain program's buffers of this size keep V8 marking its heap, and that many of them pile up at the least. */
const PILES_UP = { from: 24 * MIB, bytes: 192 * MIB, results: 3 };
/** While V8 marks a heap, the dead buffers of a plain program pile up to more than this share of it. */
const HEAP_SHARE = 1 / 4;
/** The program may have moved on by then. */
const LESSON_BATCHES = 256;

let slowInARow = 0;
let isSlow = false;
const diedOld = { bytes: 0, batchesLeft: 0 };
const survival = { inARow: 0, batchesLeft: 0 };
let batchesBarred = 0;

/** The least only where results are many and short-lived. Others would meet two collections, and grow old. */
export function usualBatchBytes(results: number, awaitedBytes: number): number {
  const most = Math.min(USUAL.mostBytes, (8 * addon.spareLimit()) / 9);
  const mayBeShort = results >= USUAL.results && awaitedBytes === 0 && survival.batchesLeft <= 0 && !isSlow;
  return mayBeShort ? Math.min(USUAL.leastBytes, most) : most;
}

/** Call after each collection. Some old results are a program's inputs, but a run of them outlive their batches. */
export function noteAgedBytes(bytes: number): void {
  survival.inARow = bytes > USUAL.leastBytes / 8 ? survival.inARow + 1 : 0;
  survival.batchesLeft = survival.inARow >= 3 ? LESSON_BATCHES : survival.batchesLeft - 1;
}

/**
 * Beside a large heap, a longer batch lets results die young that would otherwise need a collection of all of
 * it. `awaitedBytes` are those of promises under way, which must not meet two collections. Gives 0 for none.
 */
export function longBatchBytes(bytes: number, awaitedBytes: number): number {
  const shared = bytes < PILES_UP.from ? SLOW.bytes : Math.max(PILES_UP.bytes, PILES_UP.results * bytes);
  const wanted = Math.max(isSlow ? shared : 0, diedOld.bytes, 2 * awaitedBytes);
  if (wanted <= USUAL.mostBytes || batchesBarred > 0) return 0;
  const share = HEAP_SHARE * heapBytes().used;
  if (share <= USUAL.mostBytes) return 0;
  const most = share + (bytes < PILES_UP.from ? 0 : Math.min(share, 2 * bytes));
  return Math.floor(Math.min(wanted, most, mostBeyondLimit()));
}

/** One old result, and as many more as would be dead in a plain program with this heap. */
export function mayStayUncounted(bytes: number, largest: number): boolean {
  return (
    bytes <= mostBeyondLimit() && (bytes === largest || bytes - largest <= HEAP_SHARE * heapBytes().used)
  );
}

export function noteCollectionTime(seconds: number): void {
  slowInARow = seconds > SLOW.seconds ? slowInARow + 1 : 0;
  // One slow collection says little, and beside a small heap it is the machine that is busy.
  isSlow = slowInARow >= 2 && heapBytes().used > SLOW.heapBytes;
  if (--diedOld.batchesLeft <= 0) diedOld.bytes = 0;
  batchesBarred = Math.max(0, batchesBarred - 1);
}

/** V8 has let that many dead bytes pile up, so a batch of as many raises no peak. */
export function noteDiedOld(bytes: number): void {
  diedOld.bytes = Math.max(diedOld.bytes, bytes);
  diedOld.batchesLeft = LESSON_BATCHES;
}

/** For when a long batch has survived after all. */
export function barLongBatches(): void {
  batchesBarred = 16;
  diedOld.bytes = 0;
}

export function forgetBatches(): void {
  diedOld.bytes = survival.batchesLeft = batchesBarred = 0;
}
