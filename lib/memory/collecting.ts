// When to free dead results. Left alone, V8 would let so many pile up that each new one needs new pages, and
// would then collect its whole heap. So we collect its young generation after each batch.
import { addon } from '../addon/binary.js';
import { youngCollector } from './collector.js';

const MIB = 2 ** 20;

/** A larger batch falls further out of the cache, and a smaller one shares its collection among fewer. */
const BATCH = { results: 64, leastBytes: 16 * MIB, mostBytes: 32 * MIB };

/** Since the last collection. */
const batch = { results: 0, bytes: 0 };
let lastReceivedBytes = 0;

/** Says whether it could. */
function collect(nextBytes: number): boolean {
  const collector = batch.bytes > 0 && addon.spareLimit() > 0 && youngCollector();
  batch.results = batch.bytes = 0;
  if (!collector) return false;
  addon.expectTake(nextBytes);
  collector();
  // Another thread sweeps the dead. A short wait for it spares new pages.
  if (nextBytes > 0) addon.awaitRelease();
  return true;
}

/** Call before taking `bytes`, so that the dead can give their memory. */
export function makeRoom(bytes: number): void {
  const most = Math.min(BATCH.mostBytes, (2 * addon.spareLimit()) / 3);
  const allowed = batch.results < BATCH.results ? most : most * (BATCH.leastBytes / BATCH.mostBytes);
  if (batch.bytes + bytes > allowed) collect(bytes);
}

/** For when slabs have used their share. Says whether that may have changed. */
export function collectForSlab(bytes: number): boolean {
  return batch.bytes >= MIB && collect(bytes);
}

/** For a thread that may now wait a long time, and whose garbage no plain program would have. */
export function collectBeforeWaiting(): void {
  if (batch.bytes >= 2 * MIB) collect(0);
}

export function countTaken(bytes: number): void {
  batch.results++;
  batch.bytes += bytes;
}

/** For a result that was disposed of, or sent to another thread. */
export function countGone(bytes: number): void {
  batch.results = Math.max(0, batch.results - 1);
  batch.bytes = Math.max(0, batch.bytes - bytes);
}

/** Call before another thread makes a result for this one. Collecting once it is here would age it. */
export function makeRoomToReceive(): void {
  if (lastReceivedBytes > 0) makeRoom(lastReceivedBytes);
}

export function countReceived(buffer: ArrayBuffer): void {
  lastReceivedBytes = buffer.byteLength;
  countTaken(buffer.byteLength);
}
