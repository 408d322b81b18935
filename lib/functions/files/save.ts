import type { SaveCalls } from '../../../types/files.js';
import type { Heavy } from '../../../types/protocol.js';
import { toView } from '../../args/operands.js';
import { define } from '../../dispatch/define.js';
import { toDestination, writeTo } from '../../files/io/writing.js';
import { npyChunks } from '../../files/npy/write.js';

/**
 * Writes an array as a .npy file, and replaces any old one in a single step.
 *
 * @param file A path or a `file:` URL, to which no extension is added; or `null` to get the contents back.
 * @param arr The array.
 * @returns Nothing, or a Buffer if `file` is `null`.
 * @throws {ValueError} If an array has dtype `object`.
 * @throws {Error} With the code that Node gives, if the file cannot be opened.
 * @example
 * np.save('totals.npy', [1, 2]);
 * np.load('totals.npy'); // => [1, 2]
 * @see numpy.save
 */
export const save: Heavy<'save', SaveCalls<'now'>, SaveCalls<'later'>> = define(
  { name: 'save', args: ['file', 'arr'], relevant: ['arr'], probes: null },
  (file: unknown, arr: unknown) => writeTo(toDestination(file), npyChunks(toView(arr, 'arr'))),
);
