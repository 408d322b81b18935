// A reader's bytes, from a file, from memory or from another stream.

import { open, type FileHandle } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';

import { describe, expected, typeError } from '../../base/errors.js';
import { toPath } from './paths.js';
import { checkNotFolder, checkSameSize, contentsOf } from './readers.js';

export interface Input {
  /** For messages. */
  readonly path: string | undefined;
  /** Undefined for a pipe or a stream, which can only be read in order. */
  size(): Promise<number | undefined>;
  /** Goes on until `into` is full or there is no more, from `position` or else from the last read's end. */
  read(into: Uint8Array, position?: number): Promise<number>;
  /** Only what has come so far, but at least a byte unless there is no more. */
  readSome(into: Uint8Array): Promise<number>;
  /** Says that all that is wanted has been read, so that a stream gets a moment to end by itself. */
  complete?(): void;
  close(): Promise<void>;
}

function fileInput(path: string): Input {
  let opened: Promise<FileHandle> | undefined;
  const file = (): Promise<FileHandle> => (opened ??= open(path));
  let [size, next]: [number | undefined, number] = [undefined, 0];
  const readOnce = async (into: Uint8Array, position?: number): Promise<number> => {
    const handle = await file();
    const { bytesRead } = await handle.read(into, 0, into.length, position ?? null);
    if (position === undefined) next += bytesRead;
    if (bytesRead === 0 && size !== undefined && (position ?? next) < size)
      checkSameSize(size, await handle.stat());
    return bytesRead;
  };
  return {
    path,
    async size() {
      const stats = checkNotFolder(await (await file()).stat(), path);
      return stats.isFile() ? (size ??= stats.size) : undefined;
    },
    async read(into, position) {
      let done = 0;
      for (let count = 1; count > 0 && done < into.length; done += count)
        count = await readOnce(into.subarray(done), position === undefined ? undefined : position + done);
      return done;
    },
    readSome: (into) => readOnce(into),
    // A failure to open has been reported by the read that met it.
    close: async () =>
      opened?.then(
        (handle) => handle.close(),
        () => undefined,
      ),
  };
}

function memoryInput(bytes: Uint8Array): Input {
  let next = 0;
  const read = async (into: Uint8Array, position?: number): Promise<number> => {
    // Promises alone would never let a timer or a socket run.
    await nextTurn();
    const start = position ?? next;
    const part = bytes.subarray(start, start + into.length);
    into.set(part);
    next = start + part.length;
    return part.length;
  };
  return {
    path: undefined,
    size: () => Promise.resolve(bytes.length),
    read,
    readSome: read,
    close: () => Promise.resolve(),
  };
}

export interface Pieces {
  next(): Promise<{ done?: boolean | undefined; value?: unknown }>;
  /** It is not waited for: a source that has stalled would never answer. */
  cancel(): void;
}

export function piecesOf(stream: AsyncIterable<unknown>): Pieces {
  const ignore = (): undefined => undefined;
  if ('getReader' in stream) {
    // Its iterator would cancel it only after the read that is waiting.
    const reader = (stream as ReadableStream<unknown>).getReader();
    return { next: () => reader.read(), cancel: () => void reader.cancel().catch(ignore) };
  }
  const iterator = stream[Symbol.asyncIterator]();
  const { on, destroy } = stream as Partial<Readable>;
  // A Node stream's iterator listens only from its first step, and an error before that would be uncaught.
  on?.call(stream, 'error', ignore);
  return {
    next: () => iterator.next(),
    cancel() {
      Promise.resolve(iterator.return?.()).catch(ignore);
      destroy?.call(stream);
    },
  };
}

/** Destroying a request whose last bytes are on their way would cut off its response too. */
const GRACE_MS = 1000;

export function streamInput(pieces: Pieces): Input {
  let piece: Uint8Array = new Uint8Array(0);
  let [ended, isComplete] = [false, false];
  const readSome = async (into: Uint8Array): Promise<number> => {
    while (piece.length === 0 && !ended) {
      const { done = false, value } = await pieces.next();
      const bytes = typeof value === 'string' ? Buffer.from(value) : contentsOf(value);
      ended = done;
      if (!done && !bytes)
        throw typeError(expected('source', 'a stream of bytes', `one that gave ${describe(value)}`));
      if (!done && bytes) piece = bytes;
    }
    const part = piece.subarray(0, into.length);
    into.set(part);
    piece = piece.subarray(part.length);
    return part.length;
  };
  const cancel = (): void => {
    if (!ended) pieces.cancel();
    ended = true;
  };
  return {
    path: undefined,
    size: () => Promise.resolve(undefined),
    readSome,
    async read(into) {
      let done = 0;
      for (let count = 1; count > 0 && done < into.length; done += count)
        count = await readSome(into.subarray(done));
      return done;
    },
    complete() {
      isComplete = true;
      const timer = setTimeout(cancel, GRACE_MS);
      const finish = (): void => {
        clearTimeout(timer);
        cancel();
      };
      readSome(new Uint8Array(1)).then(finish, finish);
    },
    close() {
      if (!isComplete) cancel();
      return Promise.resolve();
    },
  };
}

export function toInput(source: unknown): Input {
  const contents = contentsOf(source);
  if (contents) return memoryInput(contents);
  if (typeof source === 'object' && source !== null && Symbol.asyncIterator in source)
    return streamInput(piecesOf(source as AsyncIterable<unknown>));
  return fileInput(toPath(source, ', a Buffer or a stream of bytes'));
}
