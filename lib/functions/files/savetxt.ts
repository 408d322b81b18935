import type { SavetxtCalls } from '../../../types/files.js';
import type { Heavy } from '../../../types/protocol.js';
import type { Options } from '../../args/options.js';
import { define } from '../../dispatch/define.js';
import { formats } from '../../files/load-formats.js';

/**
 * Writes a 1-D or 2-D array as UTF-8 text, by default with the fewest digits that read back as the same
 * bits.
 *
 * @param file A path or a `file:` URL, to which no extension is added; or `null` to get the contents back.
 * @param x The array.
 * @returns Nothing, or a Buffer if `file` is `null`.
 * @throws {ValueError} If the array has more than two axes.
 * @throws {Error} With the code that Node gives, if the file cannot be opened.
 * @example
 * String(np.savetxt(null, [[0.1, 2]], { delimiter: ',', header: ['a', 'b'] })); // => 'a,b\n0.1,2\n'
 * @see numpy.savetxt
 */
export const savetxt: Heavy<'savetxt', SavetxtCalls<'now'>, SavetxtCalls<'later'>> = define(
  {
    name: 'savetxt',
    args: ['file', 'x'],
    options: ['delimiter', 'header', 'footer', 'comments', 'newline', 'fmt', 'decimal'],
    relevant: ['x'],
    probes: null,
  },
  (file: unknown, x: unknown, options: Options) => formats().saveText(file, x, options),
);
