// Dead results are freed by collections of V8's young generation, which take a tenth of a millisecond.
// Left alone, V8 would collect the whole heap for every 64 MiB of results, so we ask for them in time.

import { readFileSync } from 'node:fs';
import type * as V8 from 'node:v8';
import type * as VM from 'node:vm';

import { addon } from '../native/addon.js';

const MIB = 2 ** 20;
/** When buffers have grown by this much, V8 collects the whole heap. */
const V8_ALLOWANCE = 64 * MIB;
/** A larger batch falls further out of the cache, and a smaller one shares its collection among fewer. */
const BATCH = { results: 64, leastBytes: 16 * MIB, mostBytes: 40 * MIB };
/** Left for the program's other buffers. */
const HEADROOM = 8 * MIB;
const YOUNG_ONLY = Object.assign(Object.create(null) as object, { type: 'minor' });

type Collector = (options: object) => void;

let collector: Collector | undefined;
/** More than one, since another thread doing the same may turn the flag off too soon for us. */
let attemptsLeft = 3;
let batchBytes = 0;
let batchResults = 0;

/** Setting a frozen flag would end the process. A worker's `execArgv` need not be the process's own. */
function flagsMayBeFrozen(): boolean {
  try {
    return /--freeze.flags/.test(process.execArgv.join() + readFileSync('/proc/self/cmdline', 'latin1'));
  } catch {
    return true;
  }
}

/** V8 gives `gc` to contexts made while a flag is on. The program's own globals stay as they are. */
function findCollector(): Collector | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and seldom needed
  const [v8, vm] = [require('node:v8') as typeof V8, require('node:vm') as typeof VM];
  const ofNewContext = () => vm.runInNewContext('this.gc') as Collector | undefined;
  let found = ofNewContext();
  if (found || flagsMayBeFrozen()) return found;
  v8.setFlagsFromString('--expose-gc');
  found = ofNewContext();
  if (found) v8.setFlagsFromString('--no-expose-gc');
  return found;
}

/** Call before taking `bytes` from the pool, so that the dead can give it their memory. */
export function collectIfDue(bytes: number): void {
  const dead = batchBytes;
  if (dead === 0 || dead + bytes <= (batchResults < BATCH.results ? BATCH.mostBytes : BATCH.leastBytes))
    return;
  batchBytes = batchResults = 0;
  if (collector === undefined && attemptsLeft-- > 0) collector = findCollector();
  if (collector === undefined) return;
  collector(YOUNG_ONLY);
  // The dead count until another thread has swept them, beside this result and a survivor like it.
  // Where that is too much, a short wait spares a long one.
  if (bytes < V8_ALLOWANCE && dead + 2 * bytes > V8_ALLOWANCE - HEADROOM) addon.awaitRelease();
}

export function countTaken(bytes: number): void {
  batchBytes += bytes;
  batchResults++;
}

export function countDisposed(bytes: number): void {
  batchBytes = Math.max(0, batchBytes - bytes);
  batchResults = Math.max(0, batchResults - 1);
}
