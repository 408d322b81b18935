// One array as the bytes of a .npy file.

import type { TypedArray } from '../../types/dtypes.js';
import { allocate } from '../array/allocate.js';
import { flatRun } from '../array/copying.js';
import { reverseAxes, sliceAxis } from '../array/reshaping.js';
import { sliceView } from '../array/slicing.js';
import { checkedSize, isFortran, type View } from '../array/view.js';
import { ValueError } from '../errors.js';
import {
  formatHeader,
  MOST_HEADER_BYTES,
  parseFileStart,
  parsePreamble,
  PREAMBLE_BYTES,
  truncated,
  type Header,
} from './npy-header.js';
import type { Reader } from './readers.js';

/** Node reads and writes under 2 GiB at a time, and a strided array is packed this much at a time. */
const CHUNK_BYTES = 16 * 1024 * 1024;

/** The bytes of a packed array, in pieces. */
export function* bytesOf(view: View): Generator<Buffer, void> {
  const { buffer, byteOffset } = view.data as TypedArray;
  const total = view.size * view.dtype.bytes;
  for (let done = 0; done < total; done += CHUNK_BYTES) {
    yield Buffer.from(
      buffer,
      byteOffset + view.offset * view.dtype.bytes + done,
      Math.min(CHUNK_BYTES, total - done),
    );
  }
}

/** The bytes of any array in C order, without a full copy of it. */
export function* bytesInOrder(view: View): Generator<Buffer, void> {
  const total = view.size * view.dtype.bytes;
  if (view.packed || total <= CHUNK_BYTES) {
    yield* bytesOf(flatRun(view));
    return;
  }
  const length = view.shape[0];
  const rows = Math.floor((CHUNK_BYTES * length) / total);
  for (let row = 0; row < length; row += Math.max(rows, 1)) {
    yield* bytesInOrder(
      rows === 0 ? sliceView(view, [row]) : sliceAxis(view, 0, row, Math.min(rows, length - row)),
    );
  }
}

/** Reads no further than the header's end, since a pipe cannot go back. */
function readHeader(reader: Reader): [header: Header, bytes: number] {
  const bytes = Buffer.alloc(MOST_HEADER_BYTES);
  const seen = reader.read(bytes.subarray(0, PREAMBLE_BYTES));
  const { start, length } = parsePreamble(bytes.subarray(0, seen));
  return parseFileStart(bytes.subarray(0, seen + reader.read(bytes.subarray(seen, start + length))));
}

/** Puts elements that were read as they lie in the file into this machine's byte order. */
export function fixByteOrder(chunk: Buffer, { dtype, bigEndian }: Header): void {
  if (bigEndian && dtype.bytes > 1) chunk[`swap${(8 * dtype.bytes) as 16 | 32 | 64}`]();
}

export function readData(reader: Reader, header: Header): View {
  const view = allocate(header.shape, header.dtype, header.fortran);
  let found = 0;
  for (const chunk of bytesOf(view)) {
    const count = reader.read(chunk);
    found += count;
    if (count < chunk.length) throw truncated('data', view.size * view.dtype.bytes, found);
    fixByteOrder(chunk, header);
  }
  return view;
}

export function checkExpansion(bytes: number, maxBytes: number): void {
  if (bytes > maxBytes)
    throw new ValueError(
      `it would take ${bytes} bytes of memory, and the limit is ${maxBytes}; raise maxBytes if you trust the file`,
    );
}

export function readNpy(reader: Reader, maxBytes = Infinity): View {
  const [header, headerBytes] = readHeader(reader);
  const needed = checkedSize(header.shape) * header.dtype.bytes;
  if (reader.size - headerBytes < needed) throw truncated('data', needed, reader.size - headerBytes);
  checkExpansion(needed, maxBytes);
  return readData(reader, header);
}

/** The header is made at once, so that an array that cannot be saved is refused before any write. */
export function npyChunks(view: View): Iterable<Buffer> {
  const fortran = isFortran(view);
  const header = formatHeader(view.dtype, view.shape, fortran);
  return (function* () {
    yield header;
    yield* bytesInOrder(fortran ? reverseAxes(view) : view);
  })();
}
