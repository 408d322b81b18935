// A promise that waits in the queue grows old, and then keeps its result until V8 collects its whole heap. Beside a
// large heap that takes long, and our threads would make hundreds of megabytes meanwhile. So they wait for it.

import { addon } from '../addon/binary.js';
import { countedBytes } from '../memory/uncounted.js';

/** V8 starts a collection once its buffers have grown by this much. */
const V8_GROWTH = 64 * 2 ** 20;
/** In case none is under way. */
const LONGEST_WAIT_MS = 400;
/** The dead are swept just after a collection. */
const SWEEP_MS = 2;

let leastBytes = Infinity;
let pause: NodeJS.Timeout | undefined;
let resume: (() => void) | undefined;
let isWatching = false;

function endPause(): void {
  [pause, leastBytes] = [undefined, Infinity];
  resume?.();
}

/** Only a collection of the whole heap calls it. */
const watcher = new FinalizationRegistry(() => {
  [isWatching, leastBytes] = [false, Infinity];
  if (!pause) return;
  clearTimeout(pause);
  pause = setTimeout(endPause, SWEEP_MS);
});

/** Whether the next call has to wait. If so, `onResume` is called when it may start. */
export function mustWaitForCollection(onResume: () => void): boolean {
  if (pause) return true;
  if (!isWatching) watcher.register({}, undefined);
  isWatching = true;
  const bytes = countedBytes();
  leastBytes = Math.min(leastBytes, bytes);
  if (bytes - leastBytes <= V8_GROWTH + addon.spareLimit() / 2) return false;
  [pause, resume] = [setTimeout(endPause, LONGEST_WAIT_MS), onResume];
  return true;
}
