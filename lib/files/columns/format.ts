// Which format a file has, by its first bytes, and which options that format takes.

import type { TableFormat } from '../../../types/files.js';
import type { Options } from '../../args/options.js';
import { typeError } from '../../base/errors.js';
import { Gunzip } from '../io/gunzip.js';
import type { Reading } from '../io/reading.js';
import { COLUMN_OPTIONS } from '../text/option-names.js';

export const FORMATS = ['csv', 'ndjson', 'json', 'parquet'] as const;

const FOR_ALL = ['columns', 'format', 'fileColumn', 'maxRows', 'maxBytes', 'fillValue', 'guess'];
const FOR_JSON = [...FOR_ALL, 'missing', 'encoding', 'dayFirst'];
const TAKEN = { csv: COLUMN_OPTIONS, ndjson: FOR_JSON, json: FOR_JSON, parquet: FOR_ALL };
const NAMES = { csv: 'delimited text', ndjson: 'NDJSON', json: 'JSON', parquet: 'a Parquet file' };

const [STEP_BYTES, MOST_BYTES] = [512, 64 * 1024];

/** The first option for reading that a format has no use for. */
function foreignOption(format: TableFormat, options: Options): string | undefined {
  return COLUMN_OPTIONS.find((name) => options[name] !== undefined && !TAKEN[format].includes(name));
}

export function checkOptionsOf(format: TableFormat, options: Options): void {
  const name = foreignOption(format, options);
  if (name === undefined) return;
  const owner = FOR_JSON.includes(name) ? 'text' : 'delimited text';
  throw typeError(`${name}: it is an option for ${owner}, and this is ${NAMES[format]}`);
}

export function formatOfName(path: string | null | undefined): TableFormat | undefined {
  const ending = /\.(ndjson|jsonl|json|parquet)(?:\.gz)?$/i.exec(path ?? '')?.[1].toLowerCase();
  return ending === 'jsonl' ? 'ndjson' : (ending as TableFormat | undefined);
}

/** Undefined if more bytes could change the answer. A header of delimited text may start with a bracket too. */
export function formatOfStart(bytes: Buffer, isAll: boolean, path?: string): TableFormat | undefined {
  if (bytes.length < 5 && !isAll && !bytes.includes(10)) return undefined;
  const start = bytes.toString('latin1');
  // A control code follows Parquet's mark, or an encrypted module's length does. Neither is part of a column's name.
  if (/^PAR(?:1|E.{0,3})(?![\t\n\r\x7f-\x9f])\p{Cc}/su.test(start)) return 'parquet';
  // Without its byte-order mark and its zeros, JSON starts alike in every encoding of Unicode.
  const text = start.replace(/^(?:\xef\xbb\xbf|\xff\xfe|\0*\xfe\xff)|[\0 \t\r\n]/g, '');
  const named = formatOfName(path)?.includes('json') ? formatOfName(path) : undefined;
  // A comment may come first, and JSON's reader then has the clearer error.
  if (!/^(?:[[{]|$)/.test(text)) return named && /\{"[^"]+":/.test(text) ? named : 'csv';
  const format = text.startsWith('[') ? 'json' : 'ndjson';
  const rest = text.replace(format === 'json' ? /^\[(?:\{\},?)*/ : /^(?:\{\})*/, '');
  if (rest.startsWith('{"')) return format;
  if (!isAll && ['', '{', ']'].includes(rest)) return undefined;
  if (text === '') return 'csv';
  return rest === (format === 'json' ? ']' : '') || named ? format : 'csv';
}

export interface Signature {
  readonly format: TableFormat;
  readonly isGzipped: boolean;
}

/** It reads from position 0. Options for delimited text show that a single file is one, whatever its first cell. */
export function* findFormat(
  options: Options,
  path: string | undefined,
  isAlone: boolean,
): Reading<Signature> {
  const gunzip = new Gunzip(undefined);
  try {
    let [start, position]: [Buffer, number] = [Buffer.alloc(0), 0];
    for (let format; ;) {
      const into = Buffer.allocUnsafe(STEP_BYTES + position);
      const count = yield { into, position };
      position += count;
      for (const [bytes] of gunzip.push(into.subarray(0, count), count === 0))
        start = Buffer.concat([start, bytes], Math.min(MOST_BYTES, start.length + bytes.length));
      if (!(format = formatOfStart(start, count === 0 || start.length === MOST_BYTES, path))) continue;
      const isDelimited = isAlone && format !== 'parquet' && foreignOption(format, options) !== undefined;
      return {
        format: (options.format as TableFormat | undefined) ?? (isDelimited ? 'csv' : format),
        isGzipped: gunzip.expands,
      };
    }
  } finally {
    gunzip.close();
  }
}
