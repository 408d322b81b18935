import type { LoadColumnsCall } from '../../../types/files.js';
import type { HasPromiseForm } from '../../../types/promise-form.js';
import type { Options } from '../../args/options.js';
import { recordOf } from '../../args/records.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { formats } from '../../files/load-formats.js';
import { COLUMN_OPTIONS } from '../../files/text/option-names.js';

/**
 * Reads a table into a record of columns, from delimited text, NDJSON, JSON or Parquet, gzipped or not. In text,
 * each column is bool, int64, float64, a datetime or text, by what all of its cells show. Text is a Categorical.
 *
 * @param file A path, a `file:` URL, or the contents as a Buffer. A folder or a list of files is read as one table.
 * @returns A record with a 1-D column for each name.
 * @throws {ValueError} If a cell cannot be read, or could be read in two ways. The message gives the line,
 * the column and the remedy.
 * @example
 * const { shop, sold } = np.loadColumns(Buffer.from('shop,sold\nb,2.5\na,1\nb,4'));
 * np.sum(sold, { by: shop }); // => [1, 6.5]
 * @see pandas.read_csv
 */
export const loadColumns: LoadColumnsCall<'now'> & HasPromiseForm<LoadColumnsCall<'later'>> =
  defineUndispatched(
    { name: 'loadColumns', args: ['file'], options: COLUMN_OPTIONS },
    (file: unknown, options: Options) => recordOf(formats().loadColumns(file, options)),
  );
