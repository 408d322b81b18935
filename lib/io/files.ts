import {
  closeSync,
  fchmodSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

import { describe, expected, typeError } from '../errors.js';

export function toPath(file: unknown): string {
  if (typeof file === 'string') return file;
  if (typeof (file as Partial<URL> | null | undefined)?.href === 'string')
    return fileURLToPath((file as URL).href);
  throw typeError(expected('file', 'a path or a file URL', describe(file)));
}

/** Reads from the current position until `into` is full or the file ends. Returns the count. */
export function readFully(descriptor: number, into: Uint8Array): number {
  let done = 0;
  for (let count = 1; count > 0 && done < into.length; done += count)
    count = readSync(descriptor, into, done, into.length - done, null);
  return done;
}

/** Where a chain of symbolic links ends, whether or not a file is there yet. */
function followLinks(path: string): string {
  // statSync has already refused a loop.
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()
    ? followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)))
    : path;
}

function writeAll(descriptor: number, chunks: Iterable<Uint8Array>): void {
  for (const chunk of chunks)
    for (let done = 0; done < chunk.length;) done += writeSync(descriptor, chunk, done);
}

export function withFile<Result>(path: string, flags: string, use: (descriptor: number) => Result): Result {
  const descriptor = openSync(path, flags);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Writes a new file beside the old one and renames it, so that readers see one or the other whole. */
export function replaceFile(path: string, chunks: Iterable<Uint8Array>): void {
  const old = statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) {
    // A pipe or a device must be written to, not replaced.
    withFile(path, 'w', (descriptor) => {
      writeAll(descriptor, chunks);
    });
    return;
  }
  const target = followLinks(path);
  // Names the real folder in the error if it is missing, rather than a temporary file.
  statSync(dirname(target));
  const temporary = join(dirname(target), `.ndfold-${crypto.randomUUID()}.tmp`);
  try {
    withFile(temporary, 'wx', (descriptor) => {
      if (old) fchmodSync(descriptor, old.mode & 0o777);
      writeAll(descriptor, chunks);
      fsyncSync(descriptor);
    });
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
