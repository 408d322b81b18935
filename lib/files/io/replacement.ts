// The one way in which a file is replaced. The new contents go to a temporary file, so that a failure leaves
// the old ones whole. That is renamed over the old file, or copied into it where a rename would change more
// than the contents.

import {
  chmodSync,
  closeSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  lchownSync,
  openSync,
  renameSync,
  statSync,
  type Stats,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

import { isDenied } from './permissions.js';
import { flush, open, read, write, type Steps } from './steps.js';
import type { Target } from './target.js';
import { forgetTemporary, removeTemporary, trackTemporary } from './temporaries.js';

const COPY_BYTES = 1024 * 1024;

function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException).code ?? '');
}

function isRefusal(error: unknown): boolean {
  return isDenied(error) || hasCode(error, 'EACCES', 'EPERM', 'EROFS');
}

/** The permission model has no `fsync`, nor have some file systems. */
function* flushIfPossible(descriptor: number): Steps {
  try {
    yield* flush(descriptor);
  } catch (error) {
    if (!isDenied(error) && !hasCode(error, 'EINVAL', 'ENOTSUP')) throw error;
  }
}

/** Writes into the target itself. A regular file is emptied first. */
export function* writeInPlace(target: Target, contents: (descriptor: number) => Steps): Steps {
  const descriptor = target.descriptor ?? (yield* open(target.path, 'w'));
  try {
    yield* contents(descriptor);
    if (!target.isStream) yield* flushIfPossible(descriptor);
  } finally {
    if (target.descriptor === undefined) closeSync(descriptor);
  }
}

/** Thrown where no folder will take a temporary file. */
export class NoTemporaryError extends Error {
  readonly code: string | undefined;

  constructor({ path }: Target, cause: unknown) {
    super(`${path}: no temporary file can be made beside it or in ${tmpdir()}: ${(cause as Error).message}`, {
      cause,
    });
    this.code = (cause as NodeJS.ErrnoException).code;
  }
}

export class Replacement {
  /** The temporary file, which is open for reading and writing until `close`. */
  readonly path: string;
  descriptor: number;
  /** The name that the temporary file can take. */
  private readonly file: string | undefined;

  constructor(private readonly target: Target) {
    const { file, old, isStream } = target;
    const create = (folder: string, mode: number): [string, number] => {
      const path = join(folder, `.ndfold-${crypto.randomUUID()}.tmp`);
      return [path, openSync(path, 'wx+', mode)];
    };
    let created;
    try {
      if (!isStream) created = create(dirname(file ?? target.path), old ? 0o600 : 0o666);
    } catch (error) {
      // Names the real folder if it is missing, rather than a temporary file.
      if (hasCode(error, 'ENOENT')) statSync(dirname(file ?? target.path));
      if (!isDenied(error) && !(old && isRefusal(error))) throw error;
    }
    this.file = created && file;
    try {
      [this.path, this.descriptor] = created ?? create(tmpdir(), 0o600);
    } catch (error) {
      throw new NoTemporaryError(target, error);
    }
    trackTemporary(this.path);
  }

  /** Takes a finished file on the same file system as the new contents. */
  adopt(path: string): void {
    this.close();
    renameSync(path, this.path);
    this.descriptor = openSync(this.path, 'r+');
  }

  /** `checkWanted` throws to call the whole thing off, at the last moment at which that is possible. */
  *commit(checkWanted: () => void): Steps {
    const { file } = this;
    const { old } = this.target;
    const renames = file !== undefined && (!old || (old.nlink === 1 && this.takeOver(old)));
    if (renames) yield* flushIfPossible(this.descriptor);
    checkWanted();
    if (!renames || !this.rename(file)) yield* this.copy();
  }

  /** Removes the temporary file, if it is still there. */
  remove(): void {
    removeTemporary(this.path);
  }

  /** Not while a write is under way, since the descriptor's number may be used again. */
  close(): void {
    const { descriptor } = this;
    this.descriptor = -1;
    if (descriptor >= 0) closeSync(descriptor);
  }

  /** Gives the new file the old one's owner and permissions. False if we may not. */
  private takeOver({ uid, gid, mode }: Stats): boolean {
    const { descriptor, path } = this;
    // The permission model has only the calls that take a path.
    const change = <Args extends unknown[]>(
      byDescriptor: (to: number, ...args: Args) => void,
      byPath: (to: string, ...args: Args) => void,
      ...args: Args
    ): void => {
      try {
        byDescriptor(descriptor, ...args);
      } catch (error) {
        if (!isDenied(error)) throw error;
        byPath(path, ...args);
      }
    };
    try {
      const own = fstatSync(descriptor);
      if (own.uid !== uid || own.gid !== gid) change(fchownSync, lchownSync, uid, gid);
      if ((own.mode & 0o777) !== (mode & 0o777)) change(fchmodSync, chmodSync, mode & 0o777);
      return true;
    } catch (error) {
      if (isRefusal(error) || hasCode(error, 'EINVAL', 'ENOTSUP')) return false;
      throw error;
    }
  }

  /** False for a file that is a mount point, or that Windows has open. */
  private rename(file: string): boolean {
    try {
      renameSync(this.path, file);
    } catch (error) {
      if (isRefusal(error) || hasCode(error, 'EBUSY', 'EXDEV')) return false;
      throw error;
    }
    forgetTemporary(this.path);
    return true;
  }

  private *copy(): Steps {
    const { descriptor, path, target } = this;
    const piece = Buffer.allocUnsafe(COPY_BYTES);
    yield* writeInPlace(target, function* (into) {
      // From here on the old contents are gone, so a failure must leave the new ones.
      if (!target.isStream) forgetTemporary(path);
      try {
        for (let done = 0, count; (count = yield* read(descriptor, piece, done)) > 0; done += count)
          yield* write(into, piece.subarray(0, count));
      } catch (error) {
        if (!target.isStream)
          (error as Error).message += `; ${target.path} is incomplete, and its new contents are in ${path}`;
        throw error;
      }
    });
    trackTemporary(path);
    this.remove();
  }
}
