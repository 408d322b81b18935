import type { SniffCall } from '../../../types/files.js';
import type { HasPromiseForm } from '../../../types/promise-form.js';
import type { Options } from '../../args/options.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { formats } from '../../files/load-formats.js';
import { COLUMN_OPTIONS } from '../../files/text/option-names.js';

/**
 * What `loadColumns` would find in a file, as the options that read it with no guess. It reads all of the file,
 * and keeps none of its values.
 *
 * @param file A path, a `file:` URL, or the contents as a Buffer; or a folder or a list of files.
 * @returns Options for `loadColumns` and `readColumns`, which survive JSON. They include `guess: false` and `columns`.
 * @throws {ValueError} If a line cannot be read, or could be read in two ways.
 * @example
 * const { delimiter, skiprows, columns } = np.sniff(Buffer.from('Sales 2024\n\nshop;sold\nb;2,5\na;1'));
 * [delimiter, skiprows, columns]; // => [';', 2, { shop: 'text', sold: 'float64' }]
 * @see csv.Sniffer
 */
export const sniff: SniffCall<'now'> & HasPromiseForm<SniffCall<'later'>> = defineUndispatched(
  { name: 'sniff', args: ['file'], options: COLUMN_OPTIONS },
  (file: unknown, options: Options) => formats().sniff(file, options),
);
