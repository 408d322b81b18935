// A reader's bytes, from a file, from memory or from another stream.

import { open, type FileHandle } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';

import { contentsOf, describe, expected, toPath, typeError } from '#core';

export interface Input {
  /** For messages. */
  readonly path: string | undefined;
  /** Undefined for a pipe or a stream, which can only be read in order. */
  size(): Promise<number | undefined>;
  /** Goes on until `into` is full or there is no more, from `position` or else from the last read's end. */
  read(into: Uint8Array, position?: number): Promise<number>;
  close(): Promise<void>;
}

function fileInput(path: string): Input {
  let opened: Promise<FileHandle> | undefined;
  const file = (): Promise<FileHandle> => (opened ??= open(path));
  return {
    path,
    async size() {
      const stats = await (await file()).stat();
      return stats.isFile() ? stats.size : undefined;
    },
    async read(into, position) {
      const handle = await file();
      let done = 0;
      for (let count = 1; count > 0 && done < into.length; done += count)
        ({ bytesRead: count } = await handle.read(
          into,
          done,
          into.length - done,
          position === undefined ? null : position + done,
        ));
      return done;
    },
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
  return {
    path: undefined,
    size: () => Promise.resolve(bytes.length),
    async read(into, position) {
      // Promises alone would never let a timer or a socket run.
      await nextTurn();
      const start = position ?? next;
      const part = bytes.subarray(start, start + into.length);
      into.set(part);
      next = start + part.length;
      return part.length;
    },
    close: () => Promise.resolve(),
  };
}

function streamInput(stream: AsyncIterable<unknown> & { destroy?: () => void }): Input {
  const pieces = stream[Symbol.asyncIterator]();
  // A Node stream's iterator listens only from its first step, and an error before that would be uncaught.
  (stream as Partial<NodeJS.EventEmitter>).on?.('error', () => undefined);
  let piece: Uint8Array = new Uint8Array(0);
  let ended = false;
  const nextPiece = async (): Promise<boolean> => {
    const next = await pieces.next();
    if (next.done) return !(ended = true);
    const bytes = typeof next.value === 'string' ? Buffer.from(next.value) : contentsOf(next.value);
    if (!bytes)
      throw typeError(expected('source', 'a stream of bytes', `one that gave ${describe(next.value)}`));
    piece = bytes;
    return true;
  };
  return {
    path: undefined,
    size: () => Promise.resolve(undefined),
    async read(into) {
      let done = 0;
      while (done < into.length && (piece.length > 0 || (await nextPiece()))) {
        const part = piece.subarray(0, into.length - done);
        into.set(part, done);
        done += part.length;
        piece = piece.subarray(part.length);
      }
      return done;
    },
    // Neither is waited for: a source that has stalled would never answer.
    close() {
      if (!ended) {
        pieces.return?.().catch(() => undefined);
        stream.destroy?.();
      }
      return Promise.resolve();
    },
  };
}

export function toInput(source: unknown): Input {
  const contents = contentsOf(source);
  if (contents) return memoryInput(contents);
  if (typeof source === 'object' && source !== null && Symbol.asyncIterator in source)
    return streamInput(source as AsyncIterable<unknown>);
  return fileInput(toPath(source, ', a Buffer or a stream of bytes'));
}
