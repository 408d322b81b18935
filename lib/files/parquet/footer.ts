// A file's footer: its columns, and where each row group has them.

import { describe, ValueError } from '../../base/errors.js';
import { DTYPE_BY_NAME, INT64, Kind } from '../../view/dtypes.js';
import type { Reading } from '../io/reading.js';
import { damaged, unsupported } from './errors.js';
import { leavesOf, type Leaf } from './schema.js';
import { parseStruct, type Struct } from './thrift.js';

/** Under this key, saveColumns notes the units of its timedeltas, for which the format has no type. */
export const DTYPES_KEY = 'ndfold.dtypes';

export interface RowGroup {
  /** In its file, from 1. */
  readonly number: number;
  readonly rows: number;
  readonly chunks: readonly Struct[];
  /** Where its file starts among the bytes that are read, and where that file's pages end. */
  readonly base: number;
  readonly limit: number;
}

export interface Footer {
  readonly leaves: readonly Leaf[];
  /** Those that have rows. The footer's own total is not used, since some writers leave it at 0. */
  readonly groups: readonly RowGroup[];
  /** Of the file. */
  readonly size: number;
}

/** One column of one row group. */
export interface Chunk {
  readonly codec: number;
  readonly start: number;
  /** Some writers leave the dictionary's header out of this, so its pages may go a little further. */
  readonly likelyEnd: number;
  /** Of all its pages, once they are expanded. Some writers give too little. */
  readonly fullSize: number;
}

const CODECS = ['none', 'Snappy', 'gzip', 'LZO', 'Brotli', 'LZ4', 'zstd', 'LZ4_RAW'];
const MAGIC_BYTES = 4;

function withDTypes(leaves: Leaf[], metadata: readonly Struct[]): Leaf[] {
  let names: Map<string, unknown>;
  try {
    const noted = metadata.find((pair) => pair.text(1) === DTYPES_KEY)?.text(2) ?? '[]';
    names = new Map(JSON.parse(noted) as [string, unknown][]);
  } catch {
    throw damaged(`its note ${DTYPES_KEY} is not valid`);
  }
  return leaves.map((leaf) => {
    const [{ stored }, dtype] = [leaf, DTYPE_BY_NAME.get(names.get(leaf.name))];
    const isTicks = typeof stored === 'object' && stored.dtype === INT64 && dtype?.kind === Kind.Timedelta;
    return isTicks ? { ...leaf, stored: { ...stored, dtype } } : leaf;
  });
}

export function* readFooter(size: number): Reading<Footer> {
  const tail = Buffer.alloc(4 + MAGIC_BYTES);
  if (size >= MAGIC_BYTES + tail.length) yield { into: tail, position: size - tail.length };
  const magic = tail.toString('latin1', 4);
  if (magic === 'PARE') throw new ValueError('the Parquet file is encrypted, which ndfold cannot read');
  if (magic !== 'PAR1')
    throw new ValueError('it does not end as a Parquet file does, so it may be cut short');
  const length = tail.readUInt32LE();
  const limit = size - tail.length - length;
  if (limit < MAGIC_BYTES || length >= 2 ** 31) throw damaged('its footer is longer than it is');
  const bytes = Buffer.alloc(length);
  yield { into: bytes, position: limit };
  const [file, parsed] = parseStruct(bytes);
  if (parsed > length) throw damaged('its footer is cut short');
  const leaves = withDTypes(leavesOf(file.structs(2)), file.structs(5));
  const groups = file
    .structs(4)
    .map((group, i) => ({ number: i + 1, rows: group.count(3), chunks: group.structs(1), base: 0, limit }));
  if (groups.some(({ chunks, rows }) => rows > 0 && chunks.length !== leaves.length))
    throw damaged('a row group does not have the columns of its schema');
  if (groups.reduce((rows, group) => rows + group.rows, 0) < file.count(3))
    throw damaged('its row groups have fewer rows than its footer says');
  return { leaves, groups: groups.filter(({ rows }) => rows > 0), size };
}

export function placeInWords({ name }: Leaf, { number }: RowGroup): string {
  return `column ${describe(name)}, row group ${number}`;
}

export function chunkOf(leaf: Leaf, group: RowGroup): Chunk {
  const chunk = group.chunks[leaf.place];
  if (chunk.struct(8)) throw unsupported(leaf.name, 'is encrypted');
  if (chunk.text(1) !== '')
    throw unsupported(leaf.name, `is kept in another file, ${describe(chunk.text(1))}`);
  const meta = chunk.struct(3);
  if (meta?.number(1) !== leaf.physical || meta.number(5) !== group.rows)
    throw damaged(`${placeInWords(leaf, group)}: its type or its number of rows is not that of the table`);
  const codec = meta.count(4);
  if (codec >= CODECS.length || CODECS[codec] === 'LZO')
    throw unsupported(leaf.name, `is compressed with ${CODECS.at(codec) ?? `codec number ${codec}`}`);
  // Some writers give 0 for a dictionary that is absent, or that is at the place of the first page.
  const [first, dictionary = 0] = [meta.count(9), meta.number(11)];
  const start = group.base + (dictionary >= MAGIC_BYTES && dictionary < first ? dictionary : first);
  return { codec, start, likelyEnd: start + meta.count(7), fullSize: meta.number(6) ?? 0 };
}

/** Undefined if the writer has not counted them. */
export function gapsIn({ place, depth }: Leaf, { chunks }: RowGroup): number | undefined {
  return depth === 0 ? 0 : chunks[place].struct(3)?.struct(12)?.number(3);
}
