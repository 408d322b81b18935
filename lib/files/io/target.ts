// What a path that is about to be written leads to.

import { closeSync, constants, lstatSync, openSync, readlinkSync, statSync, type Stats } from 'node:fs';
import { dirname } from 'node:path';

import { absolutePath } from './paths.js';
import { checkAccess, isDenied } from './permissions.js';

export interface Target {
  /** As it was given, but absolute. */
  readonly path: string;
  /** Where its links end, whether or not a file is there yet. Undefined if we may not look. */
  readonly file: string | undefined;
  readonly old: Stats | undefined;
  /** A pipe, a device or a descriptor, which is written to and never replaced. */
  readonly isStream: boolean;
  /** For `/dev/stdout` and its like. Opened again, a log that it is redirected to would be emptied. */
  readonly descriptor?: number;
}

function descriptorNamed(path: string): number | undefined {
  const named = ['/dev/stdin', '/dev/stdout', '/dev/stderr'].indexOf(path);
  const number = new RegExp(`^/(?:dev|proc/(?:self|thread-self|${process.pid}))/fd/(\\d+)$`).exec(path)?.[1];
  return named >= 0 ? named : number === undefined ? undefined : Number(number);
}

/** A rename would get around the file's own permissions. */
function checkWritable(path: string, { mode }: Stats): void {
  closeSync(openSync(path, constants.O_WRONLY));
  if ((mode & 0o222) !== 0) return;
  throw Object.assign(new Error(`EACCES: the file is read-only, open '${path}'`), {
    code: 'EACCES',
    syscall: 'open',
    path,
  });
}

function follow(path: string): Target {
  // This refuses a loop of links too.
  const old = statSync(path, { throwIfNoEntry: false });
  let file = path;
  while (descriptorNamed(file) === undefined && lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink())
    file = absolutePath(readlinkSync(file), dirname(file));
  const descriptor = descriptorNamed(file);
  if (descriptor !== undefined) return { path, file, old, isStream: true, descriptor };
  // A folder is refused here, by the system.
  if (old && (old.isFile() || old.isDirectory())) checkWritable(path, old);
  return { path, file, old, isStream: old?.isFile() === false };
}

export function findTarget(given: string): Target {
  checkAccess('Write', given);
  const path = absolutePath(given);
  const descriptor = descriptorNamed(path);
  if (descriptor !== undefined) return { path, file: path, old: undefined, isStream: true, descriptor };
  try {
    return follow(path);
  } catch (error) {
    if (isDenied(error)) return { path, file: undefined, old: undefined, isStream: false };
    throw error;
  }
}
