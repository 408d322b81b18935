// A function that collects V8's young generation, which takes a tenth of a millisecond.

import { readFileSync } from 'node:fs';
import type * as VM from 'node:vm';

import { loadV8 } from '../base/heap.js';

const YOUNG_ONLY = Object.assign(Object.create(null) as object, { type: 'minor' });

type Gc = (options: object) => void;

let collector: (() => void) | undefined;
/** More than one, since another thread doing the same may turn the flag off too soon for us. */
let attemptsLeft = 3;

/** Setting a frozen flag would end the process. A worker's `execArgv` need not be the process's own. */
function flagsMayBeFrozen(): boolean {
  try {
    return /--freeze.flags/.test(process.execArgv.join() + readFileSync('/proc/self/cmdline', 'latin1'));
  } catch {
    return true;
  }
}

/** V8 gives `gc` to contexts made while a flag is on. The program's own globals stay as they are. */
function findGc(): Gc | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and seldom needed
  const [v8, vm] = [loadV8(), require('node:vm') as typeof VM];
  const ofNewContext = () => vm.runInNewContext('this.gc') as Gc | undefined;
  let found = ofNewContext();
  if (found || flagsMayBeFrozen()) return found;
  v8.setFlagsFromString('--expose-gc');
  found = ofNewContext();
  if (found) v8.setFlagsFromString('--no-expose-gc');
  return found;
}

/** The first call takes a few milliseconds. Undefined where V8 will not give one. */
export function youngCollector(): (() => void) | undefined {
  if (collector === undefined && attemptsLeft-- > 0) collector = findGc()?.bind(undefined, YOUNG_ONLY);
  return collector;
}

/** Makes no new attempt to get one. */
export function hasCollector(): boolean {
  return collector !== undefined;
}
