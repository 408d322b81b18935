import { addon } from '../../addon/binary.js';
import { toCount } from '../../args/options.js';
import { slabs } from '../../memory/slabs.js';

/**
 * Bounds the memory that ndfold may hold beyond live arrays, for the whole process: freed pages that wait for
 * the next result, and dead results that wait for a collection.
 *
 * @param bytes The bound. With 0 there is no pool, and ndfold asks nothing of V8's collector.
 * @returns Nothing.
 * @throws {ValueError} If it is negative.
 * @example
 * const { spareLimit } = np.memory();
 * np.setSpareMemory(0);
 * np.memory().pooledBytes; // => 0
 * np.setSpareMemory(spareLimit);
 */
export function setSpareMemory(bytes: number): void {
  addon.setSpareLimit(Math.min(toCount(bytes, 'setSpareMemory: bytes'), Number.MAX_SAFE_INTEGER));
  slabs.forget();
}
