import { addon } from '../../addon/binary.js';

export interface MemoryUse {
  /** Results in ndfold's own memory, live or not yet collected, in the whole process. */
  readonly resultBytes: number;
  /** Freed pages that wait for the next result. */
  readonly pooledBytes: number;
  /** What `setSpareMemory` has set. */
  readonly spareLimit: number;
}

/**
 * What ndfold holds, in bytes. Results that V8 allocates itself, as all are with a spare limit of 0, show only
 * in `process.memoryUsage()`.
 *
 * @returns `resultBytes`, `pooledBytes` and `spareLimit`.
 * @example
 * Object.keys(np.memory()); // => ['resultBytes', 'pooledBytes', 'spareLimit']
 */
export function memory(): MemoryUse {
  return {
    resultBytes: addon.resultBytes(),
    pooledBytes: addon.pooledBytes(),
    spareLimit: addon.spareLimit(),
  };
}
