import { closeSync, openSync } from 'node:fs';

import { checkInterrupt } from '../../addon/interrupt.js';
import { allocate } from '../../memory/allocate.js';
import { UINT8 } from '../../view/dtypes.js';
import { toPath } from './paths.js';
import { NoTemporaryError, Replacement, writeInPlace } from './replacement.js';
import { runNow, write, type Steps } from './steps.js';
import { findTarget } from './target.js';

function* writeAll(descriptor: number, chunks: Iterable<Uint8Array>): Steps {
  for (const chunk of chunks) {
    checkInterrupt();
    yield* write(descriptor, chunk);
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

function replaceFile(path: string, chunks: Iterable<Uint8Array>): void {
  const target = findTarget(path);
  let replacement;
  try {
    if (!target.isStream) replacement = new Replacement(target);
  } catch (error) {
    if (!(error instanceof NoTemporaryError)) throw error;
  }
  if (!replacement) {
    // With no temporary file, all is made in memory first, so that a refused value spoils nothing.
    const contents = target.isStream ? chunks : Array.from(chunks);
    runNow(writeInPlace(target, (descriptor) => writeAll(descriptor, contents)));
    return;
  }
  try {
    runNow(writeAll(replacement.descriptor, chunks));
    runNow(replacement.commit(checkInterrupt));
  } finally {
    replacement.close();
    replacement.remove();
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
