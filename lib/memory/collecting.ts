// When to free dead results. Left alone, V8 would let so many pile up that each new one needs new pages, and
// would then collect its whole heap. So we collect its young generation after each batch.
import { setTimeout } from 'node:timers';

import { addon } from '../addon/binary.js';
import * as batches from './batches.js';
import { hasCollector, youngCollector } from './collector.js';
import { headroom, mostBeyondLimit } from './headroom.js';
import * as uncounted from './uncounted.js';

const MIB = 2 ** 20;

/** V8 sweeps late while our threads fill the cores, so two batches of larger results could pass its 64 MiB. */
const UNCOUNTED_FROM = { usual: MIB / 8, long: MIB / 32 };
/** A result that takes up much of the spare limit by itself. */
const LARGE = 16 * MIB;
/** After a batch of so many bytes, the memory that it frees has left the cache, for results of that size or more. */
const UNCACHED = [
  { batchBytes: 40 * MIB, from: MIB / 4 },
  { batchBytes: 12 * MIB, from: 6 * MIB },
];
/** How much of a batch may be written into the cache, beside its inputs. */
const CACHED_BYTES = 14 * MIB;
const IDLE_MS = 1000;

/** Since the last collection. `longBytes` is 0 for a usual batch. */
const batch = { results: 0, bytes: 0, longBytes: 0 };
/** The size of the last batch, whose memory the new results get. */
let freedBytes = 0;
/** Of results that have just been disposed of. The next ones get that memory, still in the cache. */
let disposedBytes = 0;
/** How many batches in a row have left a result that grew old. */
let agingBatches = 0;
/** By then the program keeps its results, or sends them to other threads, where V8 has to know of them. */
const KEEPS_FROM = { noWaiting: 2, counted: 3 };
const awaited = { calls: 0, bytesEach: 0, isInBatch: false };
/** Of the collections at the end of a turn: whether one is due, and for how many batches they were and still are barred. */
const turnEnd = { isDue: false, bar: 0, barredFor: 0 };
const LONGEST_BAR = 255;
let idleTimer: NodeJS.Timeout | undefined;
let wasBusy = false;
let lastSurvivors = 0;
/** What is known of the results that are being made. */
let life: 'short' | 'long' | undefined;

/** Looks at what a collection has left of a batch, and says how many results that is. `longBytes` is 0 for a usual one. */
function review(longBytes: number): number {
  const diedOld = uncounted.settleOld();
  if (diedOld > 0) batches.noteDiedOld(diedOld);
  const survivors = uncounted.survivors();
  batches.noteSurvivors(survivors.count <= 1 && agingBatches === 0, survivors.bytes);
  const hasLongBatchSurvived = longBytes > 0 && batches.noteLongBatch(survivors.bytes / longBytes);
  if (hasLongBatchSurvived) batch.longBytes = 0;
  const isAwaited = awaited.calls > 0 || awaited.isInBatch;
  awaited.isInBatch = false;
  const mayWait = (bytes: number, largest: number): boolean =>
    (agingBatches < KEEPS_FROM.noWaiting || batch.longBytes > 0) &&
    batches.mayStayUncounted(bytes, largest, isAwaited);
  const aged = hasLongBatchSurvived ? uncounted.countAged(1) : uncounted.countAged(undefined, mayWait);
  // Awaited results grow old for want of a long batch.
  batches.noteFates(isAwaited ? 0 : aged, survivors.died);
  agingBatches = aged > 0 ? agingBatches + 1 : 0;
  if (aged > 0) collectAfterTurn();
  return survivors.count;
}

/** One dead result of this size may wait for the next, if there is room. */
function keptBytes(bytes: number): number {
  return bytes >= LARGE && bytes <= mostBeyondLimit() ? bytes : 0;
}

function runCollector(): void {
  const start = process.uptime();
  youngCollector()?.();
  batches.noteCollectionTime(process.uptime() - start);
}

/** Says whether it could. */
function collect(nextBytes: number): boolean {
  const { bytes, results } = batch;
  batch.results = batch.bytes = 0;
  if (bytes === 0 || addon.spareLimit() === 0 || !youngCollector()) return false;
  addon.prepareTake(nextBytes > 0 ? Math.max(nextBytes + keptBytes(nextBytes), batch.longBytes) : 0);
  batches.noteAgedBytes(addon.collectYoung(runCollector));
  freedBytes = bytes;
  uncounted.noteCollection();
  turnEnd.barredFor--;
  lastSurvivors = review(results > 1 ? Math.min(bytes, batch.longBytes) : 0);
  return true;
}

/**
 * Each result that V8 counts may start its marking, which mostly ends between two turns of the event loop. That makes
 * all results since the last collection old, even dead ones, and counting those starts it again. So the dead go first.
 */
function collectAfterTurn(): void {
  if (turnEnd.isDue || turnEnd.barredFor > 0) return;
  turnEnd.isDue = true;
  void Promise.resolve().then(() => {
    const { results, bytes, longBytes } = batch;
    const isWorthIt =
      results > 0 && bytes >= 4 * MIB && longBytes === 0 && awaited.calls === 0 && hasCollector();
    if (isWorthIt && collect(Math.ceil(bytes / results))) {
      // A program that still has its results only sees them age sooner.
      turnEnd.bar = lastSurvivors >= Math.min(2, results) ? Math.min(2 * turnEnd.bar + 1, LONGEST_BAR) : 0;
      turnEnd.barredFor = turnEnd.bar;
    }
    turnEnd.isDue = false;
  });
}

/** Nothing else would free the results that V8 does not count, once a program has gone quiet. */
function watchForIdleness(): void {
  idleTimer ??= setTimeout(() => {
    idleTimer = undefined;
    if (!wasBusy) {
      batches.forgetBatches();
      batch.longBytes = 0;
      uncounted.settleOld();
      uncounted.survivors();
      uncounted.countAged();
      // Getting the collector loads modules, which under Jest fails once the test file has ended.
      if (!hasCollector() || !collect(0)) uncounted.countAged(0);
    }
    wasBusy = false;
    if (uncounted.followsYoung()) watchForIdleness();
  }, IDLE_MS).unref();
}

/** Call before taking `bytes`, so that the dead can give their memory. */
export function makeRoom(bytes: number): void {
  if (agingBatches > 0) uncounted.keepMarkingInStep(bytes);
  const total = batch.bytes + bytes;
  const awaitedBytes = awaited.calls * awaited.bytesEach;
  if (total <= batch.longBytes || total <= batches.usualBatchBytes(batch.results, awaitedBytes)) return;
  batch.longBytes = batches.longBatchBytes(bytes, awaitedBytes);
  if (total > batch.longBytes) collect(bytes);
}

/** What a thread needs to know of the one that will own its results. */
export interface Owner {
  /** The size from which a result is left out of V8's count. */
  readonly uncountedFrom: number;
  readonly freedBytes: number;
}

/** A program that never fills a batch should not pay for getting the collector. */
function followedFrom(): number {
  return hasCollector() ? UNCOUNTED_FROM.usual : LARGE;
}

function uncountedFrom(): number {
  if (batch.longBytes > 0) return UNCOUNTED_FROM.long;
  if (agingBatches >= KEEPS_FROM.counted) return Infinity;
  // Where several survive, some will grow old, and V8 would hear of them too late.
  return life === 'short' || batches.hasLoneSurvivor() ? followedFrom() : LARGE;
}

function withLife<Result>(known: typeof life, work: () => Result): Result {
  const before = life;
  life = known;
  try {
    return work();
  } finally {
    life = before;
  }
}

/** For the work on one batch of rows. Its results may survive a collection together, but seldom grow old. */
export function withShortLivedResults<Result>(work: () => Result): Result {
  return withLife('short', work);
}

/** For state that outlives many batches. A collection for each part of it would only age the batch in hand. */
export function withLongLivedResults<Result>(work: () => Result): Result {
  return withLife('long', work);
}

export function describeOwner(): Owner {
  return { uncountedFrom: uncountedFrom(), freedBytes };
}

let callers: Owner | undefined;

/** For a thread whose results go to another, which has the say. */
export function setOwner(given: Owner): void {
  callers = given;
}

/** Near the memory limit, V8 has to know of every result, so that it can free one for the program's own buffers. */
function isCounted(bytes: number): boolean {
  if (bytes < (callers?.uncountedFrom ?? uncountedFrom())) return true;
  return (bytes >= LARGE && bytes > headroom()) || !youngCollector();
}

/** How many of a new result's first bytes should be written into the cache. The rest go straight to memory. */
function cachedPart(bytes: number): number {
  const turnBytes = callers?.freedBytes ?? freedBytes;
  if (
    bytes <= disposedBytes ||
    !UNCACHED.some(({ batchBytes, from }) => turnBytes >= batchBytes && bytes >= from)
  )
    return bytes;
  // So large a result has inputs that fill the cache.
  return bytes >= LARGE ? 0 : Math.floor((bytes * CACHED_BYTES) / (turnBytes + bytes));
}

function follow(buffer: ArrayBuffer): void {
  uncounted.follow(buffer);
  wasBusy = true;
  watchForIdleness();
}

/** See native/binding/results.cc. */
const enum BufferFlag {
  Zeroed = 1,
  Counted = 2,
  Followed = 4,
}

/** A buffer from the page pool, or undefined where it has nothing to give. */
export function takeBuffer(bytes: number, zeroed: boolean): ArrayBuffer | undefined {
  if (life === 'long')
    return addon.pooledBuffer(bytes, (zeroed ? BufferFlag.Zeroed : 0) | BufferFlag.Counted, bytes);
  makeRoom(bytes);
  const counted = bytes < UNCOUNTED_FROM.long || addon.spareLimit() === 0 || isCounted(bytes);
  const isFollowed = !counted || bytes >= followedFrom();
  const buffer = addon.pooledBuffer(
    bytes,
    (zeroed ? BufferFlag.Zeroed : 0) |
      (counted ? BufferFlag.Counted : 0) |
      (isFollowed ? BufferFlag.Followed : 0),
    cachedPart(bytes),
  );
  disposedBytes = Math.max(0, disposedBytes - bytes);
  if (buffer === undefined) return undefined;
  countTaken(bytes);
  if (isFollowed) follow(buffer);
  if (isFollowed && counted) collectAfterTurn();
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

/** For a loop of our own, at the moment when the fewest of its results are alive. */
export function collectBetweenBatches(): void {
  if (batch.bytes >= 8 * MIB) collect(batch.bytes);
}

export function countTaken(bytes: number): void {
  batch.results++;
  batch.bytes += bytes;
}

function countGone(buffer: ArrayBuffer): void {
  batch.results = Math.max(0, batch.results - 1);
  batch.bytes = Math.max(0, batch.bytes - buffer.byteLength);
  if (uncounted.followsYoung()) uncounted.stopFollowing(buffer);
}

export function countDisposed(buffer: ArrayBuffer): void {
  countGone(buffer);
  disposedBytes = Math.min(disposedBytes + buffer.byteLength, addon.spareLimit());
}

/** For a result that is about to be sent to another thread. */
export function countSent(buffer: ArrayBuffer): void {
  countGone(buffer);
  addon.handOver(buffer);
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
  awaited.isInBatch = true;
  addon.takeOver(buffer);
  if (bytes >= UNCOUNTED_FROM.long) follow(buffer);
}
