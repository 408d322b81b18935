// Reading and writing blocks of arrays in files.

import type { FileHandle } from 'node:fs/promises';

import * as np from '../index.js';

import { addon } from '../addon/binary.js';
import { sizeOf } from '../view/view.js';
import { OpenFiles } from './open-files.js';
import { indicesOf } from './regions.js';
import type { FileRange, Region, StoredDType } from './task.js';

/** Node moves under 2 GiB in one call. */
const MOST_BYTES = 2 ** 30;
/** So many elements are worth reading on all threads. */
const LEAST_SHARED = 2 ** 16;

/** A region as consecutive stretches of a C-ordered file: their first elements, and their one length. */
function stretchesOf(shape: readonly number[], region: Region): [firsts: Iterable<number>, length: number] {
  const split = Math.max(
    0,
    region.shape.findLastIndex((length, axis) => length !== shape[axis]),
  );
  function* firsts(): Generator<number> {
    for (const index of indicesOf(region.shape.slice(0, split))) {
      yield region.start.reduce(
        (position, start, axis) => position * shape[axis] + start + (index.at(axis) ?? 0),
        0,
      );
    }
  }
  return [firsts(), sizeOf(region.shape.slice(split))];
}

function stretchesIn({ file, box: { start, shape } }: FileRange): ReturnType<typeof stretchesOf> {
  if (!file.fortran) return stretchesOf(file.shape, { start, shape });
  return stretchesOf(file.shape.toReversed(), { start: start.toReversed(), shape: shape.toReversed() });
}

type Move = (handle: FileHandle, part: Uint8Array, position: number) => Promise<number>;

async function moveBytes(
  { file, box: region }: FileRange,
  bytes: Uint8Array,
  flags: string,
  move: Move,
  files: OpenFiles,
): Promise<void> {
  if (bytes.length === 0) return;
  const itemBytes = bytes.length / sizeOf(region.shape);
  const [firsts, length] = stretchesIn({ file, box: region });
  await files.use(file.path, flags, async (handle) => {
    let done = 0;
    for (const first of firsts) {
      const [start, end] = [done, done + length * itemBytes];
      while (done < end) {
        const count = await move(
          handle,
          bytes.subarray(done, Math.min(end, done + MOST_BYTES)),
          file.offset + first * itemBytes + done - start,
        );
        if (count === 0) throw new np.ValueError(`${file.path}: the file is truncated`);
        done += count;
      }
    }
  });
}

function bytesOf(packed: np.NDArray): Buffer {
  const { buffer, byteOffset, BYTES_PER_ELEMENT: itemBytes } = packed.data as np.TypedArray;
  return Buffer.from(buffer, byteOffset + packed.offset * itemBytes, packed.size * itemBytes);
}

function asRead({ file, box: region }: FileRange, into: np.NDArray): np.NDArray {
  const bytes = bytesOf(into);
  const bits = (8 * bytes.length) / into.size;
  if (file.bigEndian && bits > 8) bytes[`swap${bits as 16 | 32 | 64}`]();
  return into.reshape(region.shape, { order: file.fortran ? 'F' : 'C' });
}

/** `into` is a 1-D array of the right dtype and size. Returns it with the region's shape. */
export async function readRange(
  range: FileRange,
  into: np.NDArray,
  files = new OpenFiles(),
): Promise<np.NDArray> {
  await moveBytes(
    range,
    bytesOf(into),
    'r',
    async (handle, part, position) => (await handle.read(part, 0, part.length, position)).bytesRead,
    files,
  );
  return asRead(range, into);
}

/**
 * Calls `use` on a block that is one stretch of its file, and that the system has in memory. All threads read it, and
 * then have it in their caches. Nothing is waited for between `memory` and `use`. Undefined for any other block.
 */
export async function useIfCached<Result>(
  range: FileRange,
  memory: () => np.NDArray,
  use: (block: np.NDArray) => Result,
  files: OpenFiles,
): Promise<Result | undefined> {
  const [firsts, length] = stretchesIn(range);
  if (length < LEAST_SHARED || length !== sizeOf(range.box.shape)) return undefined;
  return files.use(range.file.path, 'r', (handle) => {
    const [[first], into] = [firsts, memory()];
    const bytes = bytesOf(into);
    const isRead = addon.readFileAt(handle.fd, bytes, range.file.offset + first * (bytes.length / length), 1);
    return isRead ? use(asRead(range, into)) : undefined;
  });
}

/** The file must exist already, so that a late task cannot bring a deleted one back. */
export async function writeRange(
  range: FileRange,
  block: np.NDArray,
  files = new OpenFiles(),
): Promise<void> {
  const bytes = bytesOf(np.ravel(np.asarray(block, { dtype: range.file.dtype })));
  await moveBytes(
    range,
    bytes,
    'r+',
    async (handle, part, position) => (await handle.write(part, 0, part.length, position)).bytesWritten,
    files,
  );
}

export function itemBytesOf(dtype: StoredDType): number {
  return np.empty(0, { dtype }).data.BYTES_PER_ELEMENT;
}
