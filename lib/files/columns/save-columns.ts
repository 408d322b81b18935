import { toChoice, type Options } from '../../args/options.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { toDestination, writeTo } from '../io/writing.js';
import { jsonChunks } from '../json/write.js';
import { zlib } from '../libraries.js';
import { parquetChunks } from '../parquet/write.js';
import { delimitedChunks } from '../text/write/delimited.js';
import { formatOfName, FORMATS } from './format.js';
import { toSavedColumns, type SavedTable } from './saved.js';

/** Each chunk is a member of its own, which every reader of gzip joins. */
function* compressed(chunks: Iterable<Uint8Array>): Generator<Buffer, void> {
  let isEmpty = true;
  for (const chunk of chunks) {
    isEmpty = false;
    yield zlib().gzipSync(chunk);
  }
  if (isEmpty) yield zlib().gzipSync('');
}

/** The bytes of a file of that name. `open` is called once the options have been checked. */
export function chunksOfTable(
  path: string | null,
  open: () => SavedTable,
  options: Options,
): Iterable<Uint8Array> {
  if (options.format === undefined && /\.np[yz]$/i.test(path ?? ''))
    throw new ValueError(
      expected(
        'file',
        'a name for delimited text, JSON or Parquet, which is what this writes',
        describe(path),
      ),
    );
  const forDelimited = ['delimiter', 'decimal', 'escapeFormulas'].find((name) => options[name] !== undefined);
  const named = formatOfName(path);
  // A program that asks for a delimiter has always got delimited text under a name such as data.json.
  const usual = forDelimited !== undefined && named !== 'parquet' ? undefined : named;
  const format = toChoice(options.format ?? usual, 'format', FORMATS);
  const foreign =
    forDelimited ??
    ['fmt', ...(format === 'parquet' ? ['newline'] : [])].find((name) => options[name] !== undefined);
  if (format !== 'csv' && foreign !== undefined)
    throw typeError(`${foreign}: it is an option for delimited text, and the format is '${format}'`);
  const columns = open();
  const chunks =
    format === 'csv'
      ? delimitedChunks(columns, options, path)
      : format === 'parquet'
        ? parquetChunks(columns)
        : jsonChunks(columns, format === 'json', toChoice(options.newline, 'newline', ['\n', '\r\n']));
  return /\.gz$/i.test(path ?? '') ? compressed(chunks) : chunks;
}

export function saveColumns(file: unknown, given: unknown, options: Options): Buffer | undefined {
  const path = toDestination(file);
  const open = (): SavedTable => {
    const first = toSavedColumns(given, options.columns);
    return { first, parts: [first] };
  };
  return writeTo(path, chunksOfTable(path, open, options));
}
