import {
  closeSync,
  fchmodSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

import { allocate } from '../array/allocate.js';
import { UINT8 } from '../array/dtypes.js';
import { describe, expected, typeError } from '../errors.js';
import { checkInterrupt } from '../native/interrupt.js';

export function toPath(file: unknown, orElse = ''): string {
  if (typeof file === 'string') return file;
  if (typeof (file as Partial<URL> | null | undefined)?.href === 'string')
    return fileURLToPath((file as URL).href);
  throw typeError(expected('file', `a path or a file URL${orElse}`, describe(file)));
}

/** Where a chain of symbolic links ends, whether or not a file is there yet. */
function followLinks(path: string): string {
  // statSync has already refused a loop.
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()
    ? followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)))
    : path;
}

function writeAll(descriptor: number, chunks: Iterable<Uint8Array>): void {
  for (const chunk of chunks) {
    checkInterrupt();
    for (let done = 0; done < chunk.length;) done += writeSync(descriptor, chunk, done);
  }
}

export function withFile<Result>(path: string, flags: string, use: (descriptor: number) => Result): Result {
  const descriptor = openSync(path, flags);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** A new file beside the old one, to be renamed over it, so that readers see one or the other whole. */
export interface Replacement {
  readonly temporary: string;
  readonly target: string;
  /** The old file's permissions. */
  readonly mode: number | undefined;
}

/** Undefined for a pipe or a device, which must be written to, not replaced. */
export function planReplacement(path: string): Replacement | undefined {
  const old = statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) return undefined;
  const target = followLinks(path);
  // Names the real folder in the error if it is missing, rather than a temporary file.
  statSync(dirname(target));
  const temporary = join(dirname(target), `.ndfold-${crypto.randomUUID()}.tmp`);
  return { temporary, target, mode: old && old.mode & 0o777 };
}

function replaceFile(path: string, chunks: Iterable<Uint8Array>): void {
  const plan = planReplacement(path);
  if (!plan) {
    withFile(path, 'w', (descriptor) => {
      writeAll(descriptor, chunks);
    });
    return;
  }
  try {
    withFile(plan.temporary, 'wx', (descriptor) => {
      if (plan.mode !== undefined) fchmodSync(descriptor, plan.mode);
      writeAll(descriptor, chunks);
      fsyncSync(descriptor);
    });
    checkInterrupt();
    renameSync(plan.temporary, plan.target);
  } catch (error) {
    rmSync(plan.temporary, { force: true });
    throw error;
  }
}

/** A Buffer with memory of its own, so that it can be transferred. */
function joinChunks(chunks: Iterable<Uint8Array>): Buffer {
  const parts = Array.from(chunks, (chunk) => (checkInterrupt(), chunk));
  const bytes = parts.reduce((total, part) => total + part.length, 0);
  const joined = Buffer.from((allocate([bytes], UINT8).data as Uint8Array).buffer);
  parts.reduce((at, part) => (joined.set(part, at), at + part.length), 0);
  return joined;
}

/** The `file` of a function that writes: a path, or null to get the bytes back. */
export function toDestination(file: unknown): string | null {
  return file === null ? null : toPath(file, ', or null for a Buffer');
}

export function writeTo(path: string | null, chunks: Iterable<Uint8Array>): Buffer | undefined {
  if (path === null) return joinChunks(chunks);
  replaceFile(path, chunks);
  return undefined;
}
