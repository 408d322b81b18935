// When to free dead results. Left alone, V8 would collect the whole heap for every 64 MiB of them. So we
// collect its young generation in time, and keep large results out of its count.

import { setTimeout } from 'node:timers';

import { addon } from '../native/addon.js';
import { youngCollector } from './collector.js';
import { heapBytes } from './heap.js';

const MIB = 2 ** 20;
/** When the buffers that it counts have grown by this much, V8 collects the whole heap. */
const V8_ALLOWANCE = 64 * MIB;
/** Left for the program's other buffers. */
const HEADROOM = 8 * MIB;
/** A larger batch falls further out of the cache, and a smaller one shares its collection among fewer. */
const BATCH = { results: 64, leastBytes: 16 * MIB, mostBytes: 40 * MIB };
/** Smaller results are too many to follow one by one, and seldom add up to V8's allowance. */
const LARGE = 4 * MIB;
/** What outlives two collections needs one of the whole heap. Few temporaries outlive this many others. */
const LONG_BATCH_RESULTS = 8;
/** From here, waiting for the dead to be swept costs little beside the call, and spares new pages. */
const AWAITED_FROM = 16 * MIB;
const IDLE_MS = 2000;

/** Since the last collection. */
const batch = { results: 0, bytes: 0, countedBytes: 0 };
/** A program that makes only a few results is spared the cost of finding the collector. */
let hasFilledBatch = false;
/** Young collections have once failed to make room, so batches are long from then on. */
let resultsLiveLong = false;
let lastReceivedBytes = 0;
let idleTimer: NodeJS.Timeout | undefined;

function collect(nextBytes: number): void {
  const { bytes, countedBytes } = batch;
  batch.results = batch.bytes = batch.countedBytes = 0;
  hasFilledBatch = true;
  const collector = youngCollector();
  if (bytes === 0 || collector === undefined) return;
  collector();
  // The dead count until another thread has swept them, beside this result and a survivor like it.
  // Where that is too much, a short wait spares a long one.
  if (countedBytes > 0 && countedBytes + 2 * nextBytes > V8_ALLOWANCE - HEADROOM) addon.awaitRelease();
}

/** Nothing else would free a long batch in a program that has gone quiet. */
function collectWhenIdle(): void {
  idleTimer ??= setTimeout(collect, IDLE_MS, 0).unref();
  idleTimer.refresh();
}

/** False if V8 need not count it. The dearer the whole heap is to collect, the more garbage may wait. */
function makeRoomForLarge(bytes: number): boolean {
  const { used, limit } = heapBytes();
  const share = Math.min(BATCH.mostBytes + 3 * bytes + 4 * used, Math.floor(limit / 4));
  const fits = (): boolean => addon.uncountedRoom(share) >= bytes;
  const fitsNow = fits();
  if (batch.bytes + bytes <= BATCH.mostBytes) return !fitsNow;
  const longBatch = Math.min(LONG_BATCH_RESULTS * bytes, 2 * used, share / 2);
  if (fitsNow && resultsLiveLong && batch.bytes + bytes <= longBatch) {
    collectWhenIdle();
    return false;
  }
  collect(bytes);
  if (bytes >= AWAITED_FROM) addon.awaitUncounted();
  if (fits()) return false;
  resultsLiveLong = true;
  return true;
}

/** Call before taking `bytes`, so that the dead can give their memory. Says whether V8 is to count them. */
export function makeRoom(bytes: number): boolean {
  if (bytes >= LARGE && (hasFilledBatch || bytes > BATCH.leastBytes) && youngCollector())
    return makeRoomForLarge(bytes);
  if (batch.countedBytes + bytes > (batch.results < BATCH.results ? BATCH.mostBytes : BATCH.leastBytes))
    collect(bytes);
  return true;
}

export function countTaken(bytes: number, counted: boolean): void {
  batch.results++;
  batch.bytes += bytes;
  if (counted) batch.countedBytes += bytes;
}

export function countDisposed(bytes: number): void {
  batch.results = Math.max(0, batch.results - 1);
  batch.bytes = Math.max(0, batch.bytes - bytes);
  batch.countedBytes = Math.min(batch.bytes, Math.max(0, batch.countedBytes - (bytes < LARGE ? bytes : 0)));
}

/** Call before another thread makes a result for this one. At its arrival would age it for nothing. */
export function makeRoomToReceive(): void {
  if (lastReceivedBytes > 0) makeRoom(lastReceivedBytes);
  lastReceivedBytes = 0;
}

export function countReceived(buffer: ArrayBuffer): void {
  if (buffer.byteLength < LARGE) return;
  lastReceivedBytes = buffer.byteLength;
  countTaken(buffer.byteLength, !addon.holdUncounted(buffer));
}
