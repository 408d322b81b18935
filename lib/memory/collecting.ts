// When to free dead results. Left alone, V8 would collect the whole heap for every 64 MiB of them. So we
// collect its young generation in time, and keep large results out of its count.

import { setTimeout } from 'node:timers';

import { addon } from '../addon/binary.js';
import { heapBytes } from '../base/heap.js';
import { youngCollector } from './collector.js';

const MIB = 2 ** 20;
/** When the buffers that it counts have grown by this much, V8 collects the whole heap. */
const V8_ALLOWANCE = 64 * MIB;
/** Left for the program's other buffers. */
const HEADROOM = 8 * MIB;
/** A larger batch falls further out of the cache, and a smaller one shares its collection among fewer. */
const BATCH = { results: 64, leastBytes: 16 * MIB, mostBytes: 32 * MIB };
/** Smaller results are too many to follow one by one, and seldom add up to V8's allowance. */
const LARGE = 4 * MIB;
/** A loop has a new result, the last one, and a dead one. */
const RESULTS_IN_A_LOOP = 3;
/**
 * What outlives two collections needs one of the whole heap. When such results have used up the room, batches
 * are for some time so long that few temporaries do.
 */
const LONG_BATCH = { results: 8, times: 200 };
/** This much of the heap is young or costs next to nothing to collect. */
const CHEAP_HEAP = 32 * MIB;
/** From here, waiting for the dead to be swept costs little beside the call, and spares new pages. */
const AWAITED_FROM = 16 * MIB;
const IDLE_MS = 2000;

/** Since the last collection. */
const batch = { results: 0, bytes: 0, countedBytes: 0 };
/** A program that makes only a few results is spared the cost of finding the collector. */
let hasFilledBatch = false;
let longBatchesLeft = 0;
/** The last two, since one slow collection says little. */
const collectionMs = [0, 0];
let lastReceivedBytes = 0;
let idleTimer: NodeJS.Timeout | undefined;

function collect(nextBytes: number): void {
  const { bytes, countedBytes } = batch;
  batch.results = batch.bytes = batch.countedBytes = 0;
  hasFilledBatch = true;
  longBatchesLeft = Math.max(0, longBatchesLeft - 1);
  const collector = bytes > 0 && youngCollector();
  if (!collector) return;
  const start = process.uptime();
  collector();
  collectionMs[0] = collectionMs[1];
  collectionMs[1] = 1000 * (process.uptime() - start);
  // The dead count until another thread has swept them, beside this result and a survivor like it.
  // Where that is too much, a short wait spares a long one.
  if (countedBytes > 0 && countedBytes + 2 * nextBytes > V8_ALLOWANCE - HEADROOM) addon.awaitRelease();
}

/** Nothing else would free a long batch in a program that has gone quiet. */
function collectWhenIdle(): void {
  idleTimer ??= setTimeout(collect, IDLE_MS, 0).unref();
  idleTimer.refresh();
}

/** More than the usual batch, if that spares results old age or a slow collection is shared more widely. */
function wantedBatchBytes(resultBytes: number): number {
  const sharingCollection = BATCH.mostBytes * Math.min(...collectionMs);
  return Math.max(sharingCollection, longBatchesLeft > 0 ? LONG_BATCH.results * resultBytes : 0);
}

/** Says whether it fits uncounted. The dearer the whole heap is to collect, the more garbage may wait. */
function makeUncountedRoom(bytes: number, heapUsed: number, mostShare: number): boolean {
  const dearHeap = Math.max(0, heapUsed - CHEAP_HEAP);
  const share = Math.min(BATCH.mostBytes + RESULTS_IN_A_LOOP * bytes + 4 * dearHeap, mostShare);
  const fits = addon.uncountedRoom(share) >= bytes;
  if (batch.bytes + bytes <= BATCH.mostBytes) return fits;
  if (fits && batch.bytes + bytes <= Math.min(wantedBatchBytes(bytes), 2 * dearHeap, share / 2)) {
    collectWhenIdle();
    return true;
  }
  collect(bytes);
  if (bytes >= AWAITED_FROM) addon.awaitUncounted();
  if (addon.uncountedRoom(share) >= bytes) return true;
  longBatchesLeft = LONG_BATCH.times;
  return false;
}

/** Call before taking `bytes`, so that the dead can give their memory. Says whether V8 is to count them. */
export function makeRoom(bytes: number): boolean {
  if (bytes >= LARGE && (hasFilledBatch || bytes > BATCH.leastBytes)) {
    // V8's limit follows the machine's memory, or the container's, or what the user has allowed.
    const { used, limit } = heapBytes();
    const mostShare = Math.floor(limit / 4);
    if (RESULTS_IN_A_LOOP * bytes <= mostShare && youngCollector())
      return !makeUncountedRoom(bytes, used, mostShare);
  }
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

/** Call before another thread makes a result for this one. Collecting once it is here would age it. */
export function makeRoomToReceive(): void {
  if (lastReceivedBytes > 0) makeRoom(lastReceivedBytes);
  lastReceivedBytes = 0;
}

export function countReceived(buffer: ArrayBuffer): void {
  if (buffer.byteLength < LARGE) return;
  lastReceivedBytes = buffer.byteLength;
  countTaken(buffer.byteLength, !addon.holdUncounted(buffer));
}
