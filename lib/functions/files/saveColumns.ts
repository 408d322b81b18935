import type { SaveColumnsCalls } from '../../../types/files.js';
import type { HasPromiseForm } from '../../../types/promise-form.js';
import type { Options } from '../../args/options.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { formats } from '../../files/load-formats.js';

/**
 * Writes a record of columns as delimited text, NDJSON, JSON or Parquet, by the name's ending, and compressed if
 * that is .gz. In delimited text, what a spreadsheet would run gets an apostrophe, which `loadColumns` takes off.
 * Parquet needs the package hyparquet-writer.
 *
 * @param file A path, a `file:` URL, or null to get the bytes.
 * @param columns A record or a Map of 1-D arrays, Categoricals or lists, all of one length.
 * @returns Nothing, or a Buffer if `file` is null.
 * @throws {ValueError} If the columns differ in length.
 * @example
 * String(np.saveColumns(null, { shop: ['a', 'b'], sold: [1, 6.5] })); // => 'shop,sold\na,1.0\nb,6.5\n'
 * @see pandas.DataFrame.to_csv
 */
export const saveColumns: SaveColumnsCalls<'now'> & HasPromiseForm<SaveColumnsCalls<'later'>> =
  defineUndispatched(
    {
      name: 'saveColumns',
      args: ['file', 'columns'],
      options: ['format', 'columns', 'fmt', 'delimiter', 'decimal', 'newline', 'escapeFormulas'],
    },
    (file: unknown, columns: unknown, options: Options) => formats().saveColumns(file, columns, options),
  );
