// The one reader of .npy files. It asks for bytes, so that it serves calls at once and streams alike.

import { ValueError } from '../../base/errors.js';
import { allocate } from '../../memory/allocate.js';
import { checkedSize, type View } from '../../view/view.js';
import type { Reader } from '../io/readers.js';
import { runReading, type Reading } from '../io/reading.js';
import { bytesOf } from './bytes.js';
import {
  MOST_HEADER_BYTES,
  parseFileStart,
  parsePreamble,
  PREAMBLE_BYTES,
  truncated,
  type Header,
} from './header.js';

export interface FileStart {
  readonly header: Header;
  readonly dataOffset: number;
  readonly dataBytes: number;
}

/** Reads no further than the header's end, since a pipe cannot go back. `size` is Infinity if it is not known. */
export function* readHeader(size: number): Reading<FileStart> {
  const bytes = Buffer.alloc(MOST_HEADER_BYTES);
  const seen = yield { into: bytes.subarray(0, PREAMBLE_BYTES) };
  const { start, length } = parsePreamble(bytes.subarray(0, seen));
  const rest = yield { into: bytes.subarray(seen, start + length) };
  const [header, dataOffset] = parseFileStart(bytes.subarray(0, seen + rest));
  const dataBytes = checkedSize(header.shape) * header.dtype.bytes;
  if (size - dataOffset < dataBytes) throw truncated('data', dataBytes, size - dataOffset);
  return { header, dataOffset, dataBytes };
}

/** Fills a packed array, in this machine's byte order. Returns how many bytes there were for it. */
export function* readElements(
  { dtype, bigEndian }: Header,
  target: View,
  position?: number,
): Reading<number> {
  let found = 0;
  for (const into of bytesOf(target)) {
    const count = yield { into, position: position === undefined ? undefined : position + found };
    found += count;
    if (count < into.length) break;
    if (bigEndian && dtype.bytes > 1) into[`swap${(8 * dtype.bytes) as 16 | 32 | 64}`]();
  }
  return found;
}

export function readData(reader: Reader, header: Header): View {
  const view = allocate(header.shape, header.dtype, header.fortran);
  const found = runReading(readElements(header, view), reader);
  if (found < view.size * view.dtype.bytes) throw truncated('data', view.size * view.dtype.bytes, found);
  return view;
}

export function checkExpansion(bytes: number, maxBytes: number): void {
  if (bytes > maxBytes)
    throw new ValueError(
      `it would take ${bytes} bytes of memory, and the limit is ${maxBytes}; raise maxBytes if you trust the file`,
    );
}

export function readNpy(reader: Reader, maxBytes = Infinity): View {
  const { header, dataBytes } = runReading(readHeader(reader.size), reader);
  checkExpansion(dataBytes, maxBytes);
  return readData(reader, header);
}
