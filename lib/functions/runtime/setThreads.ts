import { addon } from '../../addon/binary.js';
import { checkedThreads } from '../../addon/settings.js';
import { describe, expected, typeError } from '../../base/errors.js';

/**
 * Sets the most threads that one call uses, for the whole process. Results do not depend on it.
 *
 * @param threads From 1 to 256.
 * @returns Nothing.
 * @throws {ValueError} If it is out of range.
 * @example
 * np.setThreads(1);
 * np.runtime().threads; // => 1
 */
export function setThreads(threads: number): void {
  if (typeof threads !== 'number')
    throw typeError(expected('setThreads: threads', 'a number', describe(threads)));
  addon.setThreads(checkedThreads(threads, 'setThreads: threads', threads));
}
