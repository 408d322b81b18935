import type { LoadtxtCall } from '../../../types/files.js';
import type { HasPromiseForm } from '../../../types/promise-form.js';
import type { Options } from '../../args/options.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { formats } from '../../files/load-formats.js';
import { TABLE_OPTIONS } from '../../files/text/option-names.js';

/**
 * Reads a table of numbers from delimited text, as people and spreadsheets save it. It finds the encoding,
 * the delimiter, the header and the decimal mark from the first lines.
 *
 * @param file A path, a `file:` URL, or the contents as a Buffer, a Uint8Array or an ArrayBuffer.
 * @returns An array with a row for each row of the file, or with `byName` a Map of columns.
 * @throws {ValueError} If a line cannot be read, or could be read in two ways. The message gives the line,
 * the column and the option that settles it.
 * @throws {Error} With the code that Node gives, if the file cannot be opened.
 * @example
 * np.loadtxt(Buffer.from('day;rain\nMon;1,5\nTue;2'), { usecols: 'rain' }); // => [1.5, 2]
 * @see numpy.loadtxt
 */
export const loadtxt: LoadtxtCall<'now'> & HasPromiseForm<LoadtxtCall<'later'>> = defineUndispatched(
  { name: 'loadtxt', args: ['file'], options: [...TABLE_OPTIONS, 'ndmin', 'unpack', 'byName'] },
  (file: unknown, options: Options) => formats().loadText(file, options),
);
