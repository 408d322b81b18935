// Stopping a call under way, on a thread of ndfold/promises. Elsewhere there is no flag.

import { addon } from './binary.js';

let stopFlag: Int32Array | undefined;

export function watchStopFlag(flag: Int32Array): void {
  stopFlag = flag;
  addon.watchStopFlag(flag);
}

/** For loops that run long in JavaScript. The kernels' drivers look for themselves. */
export function checkInterrupt(): void {
  if (stopFlag && Atomics.load(stopFlag, 0) !== 0) throw new Error('the call was stopped');
}
