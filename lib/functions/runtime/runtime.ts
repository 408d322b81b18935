import { addon } from '../../addon/binary.js';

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

/**
 * What ndfold is running on.
 *
 * @returns `{ isa, availableIsas, threads, version }`: the instruction set in use, those that the CPU has,
 * and the most threads that one call uses.
 * @example
 * np.runtime().availableIsas[0]; // => 'baseline'
 */
export function runtime(): Runtime {
  return {
    isa: addon.getIsa(),
    availableIsas: [...addon.availableIsas],
    threads: addon.getThreads(),
    version: NDFOLD_VERSION,
  };
}
