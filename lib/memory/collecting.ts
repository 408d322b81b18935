// When to free dead results. Left alone, V8 would let so many pile up that each new one needs new pages, and
// would then collect its whole heap. So we collect its young generation after each batch.
import { setTimeout } from 'node:timers';

import { addon } from '../addon/binary.js';
import * as batches from './batches.js';
import { youngCollector } from './collector.js';
import { headroom, mostBeyondLimit } from './headroom.js';
import * as uncounted from './uncounted.js';

const MIB = 2 ** 20;

/** A usual batch of smaller results, with its survivors, stays under V8's 64 MiB. A long one would not. */
const UNCOUNTED_FROM = { usual: 16 * MIB, long: MIB / 32 };
/** Another thread has swept a collection's dead by then. */
const SWEEP_SECONDS = 0.005;
/** A collection this slow has met a full one, whose threads hold up the sweep. What is left then says nothing. */
const MARKING_SECONDS = 0.015;
const IDLE_MS = 1000;

/** Since the last collection. `longBytes` is 0 for a usual batch. */
const batch = { results: 0, bytes: 0, longBytes: 0 };
/** The last collection, until its survivors have been looked at. */
let unreviewed: { at: number; longBytes: number } | undefined;
/** How many batches in a row have left a result that grew old. */
let agingBatches = 0;
/** By then the program keeps its results, or sends them to other threads, where V8 has to know of them. */
const KEEPS_FROM = { noWaiting: 2, counted: 3 };
const awaited = { calls: 0, bytesEach: 0 };
let idleTimer: NodeJS.Timeout | undefined;
let wasBusy = false;

function review(): void {
  if (!unreviewed) return;
  const { longBytes } = unreviewed;
  unreviewed = undefined;
  const diedOld = uncounted.settleOld();
  if (diedOld > 0) batches.noteDiedOld(diedOld);
  const hasLongBatchSurvived = uncounted.survivingBytes() > 0.9 * longBytes && longBytes > 0;
  if (hasLongBatchSurvived) {
    batches.barLongBatches();
    batch.longBytes = 0;
  }
  const mayWait = agingBatches < KEEPS_FROM.noWaiting || batch.longBytes > 0;
  const haveAged = hasLongBatchSurvived
    ? uncounted.countAged(1)
    : uncounted.countAged(undefined, mayWait ? batches.mayStayUncounted : undefined);
  agingBatches = haveAged ? agingBatches + 1 : 0;
}

/** One dead result of this size may wait for the next, if there is room. */
function keptBytes(bytes: number): number {
  return bytes >= UNCOUNTED_FROM.usual && bytes <= mostBeyondLimit() ? bytes : 0;
}

/** Says whether it could. */
function collect(nextBytes: number): boolean {
  const collector = batch.bytes > 0 && addon.spareLimit() > 0 && youngCollector();
  const longBytes = batch.longBytes > 0 && batch.results > 1 ? Math.min(batch.bytes, batch.longBytes) : 0;
  batch.results = batch.bytes = 0;
  if (!collector) return false;
  review();
  batches.noteResultBytes(addon.resultBytes());
  addon.prepareTake(nextBytes > 0 ? Math.max(nextBytes + keptBytes(nextBytes), batch.longBytes) : 0);
  const start = process.uptime();
  collector();
  const at = process.uptime();
  unreviewed = { at, longBytes: at - start > MARKING_SECONDS ? 0 : longBytes };
  batches.noteCollectionTime(at - start);
  uncounted.noteCollection();
  // Another thread sweeps the dead. A short wait for it spares new pages.
  if (nextBytes > 0) addon.awaitRelease(nextBytes);
  return true;
}

/** Nothing else would free the results that V8 does not count, once a program has gone quiet. */
function watchForIdleness(): void {
  idleTimer ??= setTimeout(() => {
    idleTimer = undefined;
    if (!wasBusy) {
      batches.forgetBatches();
      batch.longBytes = 0;
      uncounted.settleOld();
      uncounted.survivingBytes();
      uncounted.countAged();
      if (!collect(0)) uncounted.countAged(0);
    }
    wasBusy = false;
    if (uncounted.followsYoung()) watchForIdleness();
  }, IDLE_MS).unref();
}

/** Call before taking `bytes`, so that the dead can give their memory. */
export function makeRoom(bytes: number): void {
  if (unreviewed && process.uptime() - unreviewed.at > SWEEP_SECONDS) review();
  const total = batch.bytes + bytes;
  const awaitedBytes = awaited.calls * awaited.bytesEach;
  if (total <= batch.longBytes || total <= batches.usualBatchBytes(batch.results, awaitedBytes)) return;
  batch.longBytes = batches.longBatchBytes(bytes, awaitedBytes);
  if (total > batch.longBytes) collect(bytes);
}

/** The size from which a new result is left out of V8's count. */
export function uncountedFrom(): number {
  if (batch.longBytes > 0) return UNCOUNTED_FROM.long;
  return agingBatches >= KEEPS_FROM.counted ? Infinity : UNCOUNTED_FROM.usual;
}

let callersUncountedFrom: number | undefined;

/** For a thread whose results go to another, which has the say. */
export function setUncountedFrom(bytes: number): void {
  callersUncountedFrom = bytes;
}

/** Near the memory limit, V8 has to know of every result, so that it can free one for the program's own buffers. */
function isCounted(bytes: number): boolean {
  if (bytes < (callersUncountedFrom ?? uncountedFrom())) return true;
  return (bytes >= UNCOUNTED_FROM.usual && bytes > headroom()) || !youngCollector();
}

function follow(buffer: ArrayBuffer): void {
  uncounted.follow(buffer);
  wasBusy = true;
  watchForIdleness();
}

/** A buffer from the page pool, or undefined where it has nothing to give. */
export function takeBuffer(bytes: number, zeroed: boolean): ArrayBuffer | undefined {
  makeRoom(bytes);
  const counted = bytes < UNCOUNTED_FROM.long || addon.spareLimit() === 0 || isCounted(bytes);
  const isFollowed = !counted || bytes >= UNCOUNTED_FROM.usual;
  const buffer = addon.pooledBuffer(bytes, Number(zeroed), Number(counted), Number(isFollowed));
  if (buffer === undefined) return undefined;
  countTaken(bytes);
  if (isFollowed) follow(buffer);
  if (keptBytes(bytes) > 0) addon.expectTake(bytes);
  return buffer;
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

/** For a result that was disposed of, or is about to be sent to another thread. */
export function countGone(buffer: ArrayBuffer): void {
  batch.results = Math.max(0, batch.results - 1);
  batch.bytes = Math.max(0, batch.bytes - buffer.byteLength);
  if (uncounted.followsYoung()) uncounted.stopFollowing(buffer);
}

/** `change` is 1 for a call that goes to another thread, and -1 when it has ended. */
export function countAwaited(change: number): void {
  awaited.calls += change;
}

/** Call before another thread makes a result for this one. Collecting once it is here would age it. */
export function makeRoomToReceive(): void {
  if (awaited.bytesEach > 0) makeRoom(Math.ceil(awaited.bytesEach));
}

export function countReceived(buffer: ArrayBuffer): void {
  const bytes = buffer.byteLength;
  // A mean over about as many calls as are under way.
  awaited.bytesEach += (bytes - awaited.bytesEach) / (awaited.bytesEach > 0 ? awaited.calls + 1 : 1);
  countTaken(bytes);
  if (bytes >= UNCOUNTED_FROM.long) follow(buffer);
}
