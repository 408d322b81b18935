import { availableParallelism } from 'node:os';

import { describe, expected, ValueError } from '../base/errors.js';
import { addon } from './binary.js';
import { cpuQuota } from './cpu-quota.js';

export function checkedThreads(threads: number, argument: string, given: unknown): number {
  if (Number.isInteger(threads) && threads >= 1 && threads <= addon.maxThreads) return threads;
  throw new ValueError(expected(argument, `a whole number from 1 to ${addon.maxThreads}`, describe(given)));
}

const MIB = 2 ** 20;

/** This leaves room for the library and a worker thread in the 64 MB that we aim for. */
export const USUAL_SPARE_BYTES = 36 * MIB;

/** Infinity outside a container. */
export function containerBytes(): number {
  const bytes = (process.constrainedMemory as (() => number | undefined) | undefined)?.() ?? 0;
  return bytes > 0 ? bytes : Infinity;
}

function spareBytes(given: string | undefined): number {
  if (!given) return Math.floor(Math.min(USUAL_SPARE_BYTES, containerBytes() / 16));
  if (/^\d{1,9}(\.\d+)?$/.test(given)) return Math.floor(Number(given) * MIB);
  throw new ValueError(expected('NDFOLD_SPARE_MB', 'a number of megabytes, 0 or more', describe(given)));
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
  addon.setSpareLimit(spareBytes(process.env.NDFOLD_SPARE_MB));
  addon.setThreads(
    threads
      ? checkedThreads(Number(threads), 'NDFOLD_THREADS', threads)
      : Math.min(availableParallelism(), Math.ceil(cpuQuota()), addon.maxThreads),
  );
}
