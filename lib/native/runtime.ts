import { availableParallelism } from 'node:os';

import { describe, expected, typeError, ValueError } from '../errors.js';
import { addon } from './addon.js';
import { cpuQuota } from './cpu-quota.js';

/** Filled in by scripts/build-lib.js. */
declare const NDFOLD_VERSION: string;

export interface Runtime {
  /** The instruction set in use. */
  isa: string;
  /** Those that this CPU can run, narrowest first. */
  availableIsas: string[];
  /** The most threads that one call uses, the caller's included. */
  threads: number;
  version: string;
}

/** What ndfold is running on. */
export function runtime(): Runtime {
  return {
    isa: addon.getIsa(),
    availableIsas: [...addon.availableIsas],
    threads: addon.getThreads(),
    version: NDFOLD_VERSION,
  };
}

function checkedThreads(threads: number, argument: string, given: unknown): number {
  if (Number.isInteger(threads) && threads >= 1 && threads <= addon.maxThreads) return threads;
  throw new ValueError(expected(argument, `a whole number from 1 to ${addon.maxThreads}`, describe(given)));
}

/** Sets the most threads that one call uses, for the whole process. Results do not depend on it. */
export function setThreads(threads: number): void {
  if (typeof threads !== 'number')
    throw typeError(expected('setThreads: threads', 'a number', describe(threads)));
  addon.setThreads(checkedThreads(threads, 'setThreads: threads', threads));
}

// The settings belong to the process, so a worker that loads ndfold later leaves them alone.
if (addon.getThreads() === 0) {
  const { NDFOLD_ISA: isa, NDFOLD_THREADS: threads } = process.env;
  if (isa && !addon.setIsa(isa)) {
    throw new ValueError(
      expected(
        'NDFOLD_ISA',
        `an instruction set of this CPU (${addon.availableIsas.join(', ')})`,
        describe(isa),
      ),
    );
  }
  addon.setThreads(
    threads
      ? checkedThreads(Number(threads), 'NDFOLD_THREADS', threads)
      : Math.min(availableParallelism(), Math.ceil(cpuQuota()), addon.maxThreads),
  );
}
