// Where bytes come from: a file, a pipe or memory.

import { fstatSync, readSync, type Stats } from 'node:fs';

import { addon } from '../../addon/binary.js';
import { checkInterrupt } from '../../addon/interrupt.js';
import { viewOfArray } from '../../args/arrays.js';
import { attribute, ValueError } from '../../base/errors.js';
import { allocate } from '../../memory/allocate.js';
import { copyInto } from '../../memory/copying.js';
import { isTypedArray, UINT8 } from '../../view/dtypes.js';
import { viewOfStorage } from '../../view/view.js';
import { toPath } from './paths.js';
import { runTurns, type Reading } from './reading.js';
import { withFile } from './writing.js';

export interface Reader {
  /** Infinity if it is not known. */
  readonly size: number;
  /** Goes on until `into` is full or there is no more. Returns the count. */
  read(into: Uint8Array): number;
}

export interface Source extends Reader {
  /** The same from any position, for a source of known size. */
  readAt(into: Uint8Array, position: number): number;
}

/** Reads `size` bytes in order from `start`. */
export function rangeReader(source: Pick<Source, 'readAt'>, start: number, size: number): Reader {
  let done = 0;
  return {
    size,
    read(into) {
      const count = source.readAt(into.subarray(0, size - done), start + done);
      done += count;
      return count;
    },
  };
}

/** The first `count` bytes, and a reader that still starts with them. */
export function peek(reader: Reader, count: number): [start: Buffer, whole: Reader] {
  const room = Buffer.alloc(count);
  const start = room.subarray(0, reader.read(room));
  let rest = start;
  const read = (into: Uint8Array): number => {
    const known = rest.copy(into);
    rest = rest.subarray(known);
    return known + (known < into.length ? reader.read(into.subarray(known)) : 0);
  };
  return [start, { size: reader.size, read }];
}

const PIECE_BYTES = 1024 * 1024;
/** From here on, threads share the copying. */
const SHARED_READ_BYTES = 1024 * 1024;

/** All that a pipe holds, in memory, so that it can be read in any order. */
export function bufferedSource(reader: Reader, checkSize: (bytes: number) => void): Source {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for (let count = PIECE_BYTES; count === PIECE_BYTES;) {
    const piece = allocate([PIECE_BYTES], UINT8).data as Uint8Array;
    count = reader.read(piece);
    pieces.push(piece.subarray(0, count));
    size += count;
    checkSize(size);
  }
  const readAt = (into: Uint8Array, position: number): number => {
    let done = 0;
    for (let at = position; done < into.length && at < size; at = position + done) {
      const part = pieces[Math.floor(at / PIECE_BYTES)]
        .subarray(at % PIECE_BYTES)
        .subarray(0, into.length - done);
      into.set(part, done);
      done += part.length;
    }
    return done;
  };
  return { ...rangeReader({ readAt }, 0, size), readAt };
}

/** A source of unknown size is read in order, whatever positions are asked for. */
export function readInto(source: Source, into: Uint8Array, position: number): number {
  if (source.size === Infinity) return source.read(into);
  // Threads share a read only if it can be filled, so one that passes the end is made in two.
  const known =
    position < source.size ? source.readAt(into.subarray(0, source.size - position), position) : 0;
  return known + (known < into.length ? source.readAt(into.subarray(known), position + known) : 0);
}

export function readFrom<Result>(source: Source, reading: Reading<Result>): Result {
  return runTurns(reading, ({ into, position = 0 }) => readInto(source, into, position));
}

export function memorySource(bytes: Uint8Array): Source {
  const readAt = (into: Uint8Array, position: number): number => {
    checkInterrupt();
    const part = bytes.subarray(position, position + into.length);
    if (part.length < SHARED_READ_BYTES) into.set(part);
    else copyInto(viewOfStorage(into.subarray(0, part.length), UINT8), viewOfStorage(part, UINT8));
    return part.length;
  };
  return { ...rangeReader({ readAt }, 0, bytes.length), readAt };
}

/** Some of the system's own files hold less than their size says, so only a size that has fallen counts. */
export function checkSameSize(before: number, now: Stats): void {
  if (now.size < before)
    throw new ValueError(`the file was cut from ${before} bytes to ${now.size} while it was read`);
}

export function checkNotFolder(file: Stats, path: string): Stats {
  if (!file.isDirectory()) return file;
  throw Object.assign(
    new Error(`EISDIR: '${path}' is a folder, and not a file; name one of the files in it`),
    { code: 'EISDIR', path },
  );
}

export function fileSource(descriptor: number, path: string): Source {
  const file = checkNotFolder(fstatSync(descriptor), path);
  const readAt = (into: Uint8Array, position: number | null): number => {
    checkInterrupt();
    // Where that fails, Node's own read finds the end of the file or names the error.
    if (position !== null && into.length >= SHARED_READ_BYTES && addon.readFileAt(descriptor, into, position))
      return into.length;
    let done = 0;
    for (let count = 1; count > 0 && done < into.length; done += count)
      count = readSync(
        descriptor,
        into,
        done,
        into.length - done,
        position === null ? null : position + done,
      );
    if (position !== null && done < into.length && position + done < file.size)
      checkSameSize(file.size, fstatSync(descriptor));
    return done;
  };
  if (!file.isFile()) return { size: Infinity, read: (into) => readAt(into, null), readAt };
  // The system's own files may hold more than their size says.
  return { ...rangeReader({ readAt }, 0, Infinity), size: file.size, readAt };
}

/** A Buffer, a Uint8Array or an ArrayBuffer as its bytes, and undefined for anything else. */
export function contentsOf(file: unknown): Uint8Array | undefined {
  if (isTypedArray(file))
    return viewOfArray(file, 'file')?.dtype === UINT8 ? (file as Uint8Array) : undefined;
  const isBuffer = /^\[object (Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(file));
  return isBuffer ? new Uint8Array(file as ArrayBuffer) : undefined;
}

export function readFromBytes<Result>(bytes: Uint8Array, reading: Reading<Result>): Result {
  return readFrom(memorySource(bytes), reading);
}

/** `file` is a path or the contents themselves. An error about a file is given its path. */
export function withSource<Result>(file: unknown, use: (source: Source) => Result): Result {
  const contents = contentsOf(file);
  if (contents) return use(memorySource(contents));
  const path = toPath(file, ', or a Buffer of its contents');
  try {
    return withFile(path, 'r', (descriptor) => use(fileSource(descriptor, path)));
  } catch (error) {
    throw attribute(error, path);
  }
}
