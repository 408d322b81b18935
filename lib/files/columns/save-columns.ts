import { toChoice, type Options } from '../../args/options.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { toDestination, writeTo } from '../io/writing.js';
import { jsonChunks } from '../json/write.js';
import { zlib } from '../libraries.js';
import { parquetChunks } from '../parquet/write.js';
import { delimitedChunks } from '../text/write/delimited.js';
import { formatOfName, FORMATS } from './format.js';
import { toSavedColumns } from './saved.js';

/** Each chunk is a member of its own, which every reader of gzip joins. */
function* compressed(chunks: Iterable<Uint8Array>): Generator<Buffer, void> {
  let isEmpty = true;
  for (const chunk of chunks) {
    isEmpty = false;
    yield zlib().gzipSync(chunk);
  }
  if (isEmpty) yield zlib().gzipSync('');
}

export function saveColumns(file: unknown, given: unknown, options: Options): Buffer | undefined {
  const path = toDestination(file);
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
    forDelimited ?? (format === 'parquet' && options.newline !== undefined ? 'newline' : undefined);
  if (format !== 'csv' && foreign !== undefined)
    throw typeError(`${foreign}: it is an option for delimited text, and the format is '${format}'`);
  const columns = toSavedColumns(given);
  const chunks =
    format === 'csv'
      ? delimitedChunks(columns, options, path)
      : format === 'parquet'
        ? parquetChunks(columns)
        : jsonChunks(columns, format === 'json', toChoice(options.newline, 'newline', ['\n', '\r\n']));
  return writeTo(path, /\.gz$/i.test(path ?? '') ? compressed(chunks) : chunks);
}
