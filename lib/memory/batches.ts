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
const NEARLY_ALL = 0.9;
/** The program may have moved on by then. */
const LESSON_BATCHES = 256;

/** Until they have been timed, collections beside a large heap are taken to be slow. */
let slowInARow = 2;
let isSlow: boolean | undefined;
let hasLastLongBatchSurvived = false;
const diedOld = { bytes: 0, batchesLeft: 0 };
const survival = { isLone: false, bytes: 0, inARow: 0, batchesLeft: 0 };
/** While long batches are barred: for how many more, and what has become of results since the bar began. */
const bar = { batchesLeft: 0, aged: 0, diedYoung: 0 };

/** The least only where results are many and short-lived. Others would meet two collections, and grow old. */
export function usualBatchBytes(results: number, awaitedBytes: number): number {
  // Survivors die during the next batch, and need their share of the limit.
  const share = survival.isLone && awaitedBytes === 0 ? 8 / 9 : 2 / 3;
  const most = share * Math.min(addon.spareLimit(), (9 / 8) * USUAL.mostBytes);
  const mayBeShort = results >= USUAL.results && awaitedBytes === 0 && survival.batchesLeft <= 0 && !isSlow;
  return mayBeShort ? Math.min(USUAL.leastBytes, most) : most;
}

/** Call after each collection. Some old results are a program's inputs, but a run of them outlive their batches. */
export function noteAgedBytes(bytes: number): void {
  survival.inARow = bytes > USUAL.leastBytes / 8 ? survival.inARow + 1 : 0;
  survival.batchesLeft = survival.inARow >= 3 ? LESSON_BATCHES : survival.batchesLeft - 1;
}

/** `isLone` is whether no more than one result has survived the last batch. */
export function noteSurvivors(isLone: boolean, bytes: number): void {
  survival.isLone = isLone;
  survival.bytes = bytes;
}

export function hasLoneSurvivor(): boolean {
  return survival.isLone;
}

/**
 * Beside a large heap, a longer batch lets results die young that would otherwise need a collection of all of
 * it. `awaitedBytes` are those of promises under way, which must not meet two collections. Gives 0 for none.
 */
export function longBatchBytes(bytes: number, awaitedBytes: number): number {
  isSlow ??= heapBytes().used > SLOW.heapBytes;
  const shared = bytes < PILES_UP.from ? SLOW.bytes : Math.max(PILES_UP.bytes, PILES_UP.results * bytes);
  const wanted = Math.max(isSlow ? shared : 0, diedOld.bytes, 2 * awaitedBytes);
  if (wanted <= USUAL.mostBytes || bar.batchesLeft > 0) return 0;
  const share = HEAP_SHARE * heapBytes().used;
  if (share <= USUAL.mostBytes) return 0;
  if (bytes >= PILES_UP.from)
    return Math.floor(Math.min(wanted, share + Math.min(share, 2 * bytes), mostBeyondLimit()));
  const forSurvivors = survival.isLone || awaitedBytes > 0 ? 0 : Math.min(survival.bytes, USUAL.leastBytes);
  return Math.floor(Math.min(Math.min(wanted, share) - forSurvivors, mostBeyondLimit()));
}

/** One old result. A plain program that awaits its results has more dead ones, as many as pile up beside this heap. */
export function mayStayUncounted(bytes: number, largest: number, isAwaited: boolean): boolean {
  if (bytes > mostBeyondLimit()) return false;
  return (
    bytes === largest || bytes - largest <= (isAwaited ? HEAP_SHARE * heapBytes().used - USUAL.mostBytes : 0)
  );
}

export function noteCollectionTime(seconds: number): void {
  slowInARow = seconds > SLOW.seconds ? slowInARow + 1 : 0;
  // One slow collection says little, and beside a small heap it is the machine that is busy.
  isSlow = slowInARow >= 2 && heapBytes().used > SLOW.heapBytes;
  if (--diedOld.batchesLeft <= 0) diedOld.bytes = 0;
}

/** V8 has let that many dead bytes pile up, so a batch of as many raises no peak. */
export function noteDiedOld(bytes: number): void {
  diedOld.bytes = Math.max(diedOld.bytes, bytes);
  diedOld.batchesLeft = LESSON_BATCHES;
}

function barLongBatches(): void {
  bar.batchesLeft = 16;
  bar.aged = bar.diedYoung = diedOld.bytes = 0;
}

/** Says whether long batches have failed. One alone may have survived because it ended in mid-calculation. */
export function noteLongBatch(survivingShare: number): boolean {
  const hasSurvived = survivingShare > NEARLY_ALL;
  const haveFailed = hasSurvived && hasLastLongBatchSurvived;
  hasLastLongBatchSurvived = hasSurvived;
  if (haveFailed) barLongBatches();
  return haveFailed;
}

/**
 * Call after each collection, with counts of results. A program that keeps nearly all of them would waste the next
 * long batch too. One that keeps some for a few steps needs it, since short batches are what ages them.
 */
export function noteFates(aged: number, diedYoung: number): void {
  if (bar.batchesLeft === 0) return;
  bar.aged += aged;
  bar.diedYoung += diedYoung;
  if (--bar.batchesLeft === 0 && bar.aged > NEARLY_ALL * (bar.aged + bar.diedYoung)) barLongBatches();
}

export function forgetBatches(): void {
  diedOld.bytes = survival.batchesLeft = bar.batchesLeft = 0;
}
