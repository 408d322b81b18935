// V8 collects its whole heap whenever its buffers have grown by 64 MiB, so it would for each large result. Such a
// result therefore starts outside V8's count. It is added only if it grows too old for a young collection to free.
import { addon } from '../addon/binary.js';

interface Followed {
  readonly serial: number;
  /** Zero for one that V8 has counted from the start, which is followed only to see whether results grow old. */
  readonly bytes: number;
  /** How many collections it has met. */
  age: number;
}

/** V8 moves an object to its old generation when it survives this many. */
const OLD_AGE = 2;
/** A size may be more than can be allocated, and so the steps have a limit. */
const MARKING = { bytesForAStep: 128 * 1024, mostSteps: 512 };

let young: Followed[] = [];
let old: Followed[] = [];
let oldBytes = 0;

export function follow(buffer: ArrayBuffer): void {
  const serial = addon.serialOf(buffer);
  if (serial !== 0) young.push({ serial, bytes: addon.uncountedBytes(serial), age: 0 });
}

/** For a result that another thread will follow. */
export function stopFollowing(buffer: ArrayBuffer): void {
  const serial = addon.serialOf(buffer);
  young = young.filter((result) => result.serial !== serial);
}

export function followsYoung(): boolean {
  return young.length > 0;
}

/** All of our results that V8 counts, whether from the start or since they grew old. */
export function countedBytes(): number {
  return addon.countedResultBytes() + bytesOf(old.filter(isLive));
}

export function noteCollection(): void {
  for (const result of young) result.age++;
}

function bytesOf(results: readonly Followed[]): number {
  return results.reduce((total, { bytes }) => total + bytes, 0);
}

function isLive({ serial }: Followed): boolean {
  return addon.uncountedBytes(serial) >= 0;
}

/** Takes old results that have been freed off V8's count, and gives their bytes. */
export function settleOld(): number {
  old = old.filter(isLive);
  const freedBytes = oldBytes - bytesOf(old);
  oldBytes -= freedBytes;
  if (freedBytes > 0) addon.adjustCount(-freedBytes);
  return freedBytes;
}

/** The young results that have survived just one collection, and how many have died since the last call. */
export function survivors(): { count: number; bytes: number; died: number } {
  const followed = young.length;
  young = young.filter(isLive);
  const results = young.filter(({ age }) => age === 1);
  return { count: results.length, bytes: bytesOf(results), died: followed - young.length };
}

/**
 * Has V8 count the results of that age or more, and says how many there were. Call after `survivors`.
 * Counting one may start a full collection, which ages the results then in use, and so on without end. So the newest
 * go uncounted for as long as `mayWait` allows it, given their bytes in all and those of the largest.
 */
export function countAged(leastAge = OLD_AGE, mayWait?: (bytes: number, largest: number) => boolean): number {
  const aged = young.filter(({ age }) => age >= leastAge);
  for (let waiting = 0, largest = 0; mayWait && aged.length > 0; aged.pop()) {
    const { bytes } = aged[aged.length - 1];
    if (bytes === 0 || !mayWait((waiting += bytes), (largest = Math.max(largest, bytes)))) break;
  }
  const counted = new Set(aged);
  young = young.filter((result) => !counted.has(result));
  for (const result of counted) {
    old.push(result);
    oldBytes += result.bytes;
    // One by one: V8 does a step of its marking for each, as it would have when they were made.
    addon.adjustCount(result.bytes);
  }
  return counted.size;
}

/**
 * Old results that have died wait until V8 has marked its heap. We make new ones faster than a plain program does,
 * and on the cores that its markers need, so more would pile up meanwhile. Once V8 has started, it marks a little
 * for each rise in its count. So report one for each part of a new result.
 */
export function keepMarkingInStep(bytes: number): void {
  const steps = Math.min(Math.floor(bytes / MARKING.bytesForAStep), MARKING.mostSteps);
  for (let step = 0; step < steps; step++) addon.adjustCount(1);
  if (steps > 0) addon.adjustCount(-steps);
}
