import { fstatSync } from 'node:fs';

import type { ArrayInput } from '../../types/arrays.js';
import type { DType, NumericDType, TypedArray } from '../../types/dtypes.js';
import type { Overridable } from '../../types/protocol.js';
import { toView } from '../args/operands.js';
import { optionalDType, type Options } from '../args/options.js';
import { allocate } from '../array/allocate.js';
import { asDType, flatRun } from '../array/copying.js';
import { wrap, type NDArray } from '../array/ndarray.js';
import { reverseAxes, sliceAxis } from '../array/reshaping.js';
import { sliceView } from '../array/slicing.js';
import { checkedSize, isFortran, type View } from '../array/view.js';
import { define, defineUndispatched } from '../dispatch/define.js';
import { attribute } from '../errors.js';
import { readFully, replaceFile, toPath, withFile } from './files.js';
import {
  formatHeader,
  MOST_HEADER_BYTES,
  parseFileStart,
  parsePreamble,
  PREAMBLE_BYTES,
  truncated,
  type Header,
} from './npy-header.js';

/** Node reads and writes under 2 GiB at a time, and a strided array is packed this much at a time. */
const CHUNK_BYTES = 16 * 1024 * 1024;

/** The bytes of a packed array, in pieces. */
function* bytesOf(view: View): Generator<Buffer, void> {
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
function* bytesInOrder(view: View): Generator<Buffer, void> {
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
function readHeader(descriptor: number): [header: Header, bytes: number] {
  const bytes = Buffer.alloc(MOST_HEADER_BYTES);
  const seen = readFully(descriptor, bytes.subarray(0, PREAMBLE_BYTES));
  const { start, length } = parsePreamble(bytes.subarray(0, seen));
  return parseFileStart(
    bytes.subarray(0, seen + readFully(descriptor, bytes.subarray(seen, start + length))),
  );
}

function readArray(descriptor: number): View {
  const [{ dtype, shape, fortran, bigEndian }, headerBytes] = readHeader(descriptor);
  const needed = checkedSize(shape) * dtype.bytes;
  const file = fstatSync(descriptor);
  if (file.isFile() && file.size - headerBytes < needed)
    throw truncated('data', needed, file.size - headerBytes);
  const view = allocate(shape, dtype, fortran);
  let found = 0;
  for (const chunk of bytesOf(view)) {
    const count = readFully(descriptor, chunk);
    found += count;
    if (count < chunk.length) throw truncated('data', needed, found);
    if (bigEndian && dtype.bytes > 1) chunk[`swap${(8 * dtype.bytes) as 16 | 32 | 64}`]();
  }
  return view;
}

/** A path, or a `file:` URL. */
export type FilePath = string | { readonly href: string };

export interface Load {
  <D extends DType>(file: FilePath, options: { dtype: D }): NDArray<D>;
  (file: FilePath, options?: { dtype?: undefined }): NDArray<NumericDType>;
}

/** Reads a .npy file. With `dtype` it is cast, which also tells TypeScript what it holds. */
export const load = defineUndispatched(
  { name: 'load', args: ['file'], options: ['dtype'] },
  (file: unknown, options: Options) => {
    const path = toPath(file);
    const dtype = optionalDType(options.dtype);
    try {
      const view = withFile(path, 'r', readArray);
      return wrap(asDType(view, dtype ?? view.dtype));
    } catch (error) {
      throw attribute(error, path);
    }
  },
) as Load;

/** Writes a .npy file at exactly this path, replacing any old one in a single step. */
export const save: Overridable<'save', (file: FilePath, arr: ArrayInput) => void> = define(
  { name: 'save', args: ['file', 'arr'], relevant: ['arr'] },
  (file: unknown, arr: unknown) => {
    const path = toPath(file);
    const view = toView(arr, 'arr');
    const fortran = isFortran(view);
    const header = formatHeader(view.dtype, view.shape, fortran);
    replaceFile(
      path,
      (function* () {
        yield header;
        yield* bytesInOrder(fortran ? reverseAxes(view) : view);
      })(),
    );
  },
);
