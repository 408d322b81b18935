// Paths, resolved as the system resolves them.

import { realpathSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

import { describe, expected, typeError } from '../../base/errors.js';

export function toPath(file: unknown, orElse = '', argument = 'file'): string {
  if (typeof file === 'string') return file;
  if (typeof (file as Partial<URL> | null | undefined)?.href === 'string')
    return fileURLToPath((file as URL).href);
  throw typeError(expected(argument, `a path or a file URL${orElse}`, describe(file)));
}

/**
 * A path with no `..` that names the same file from any working folder. `path.resolve` would cancel `link/..`,
 * which is the parent of the link's target, except on Windows.
 */
export function absolutePath(path: string, from = isAbsolute(path) ? '' : process.cwd()): string {
  if (process.platform === 'win32') return resolve(from, path);
  const whole = isAbsolute(path) ? path : `${from}/${path}`;
  const climbing = /^.*\/\.\.(?=\/|$)/s.exec(whole)?.[0];
  return climbing === undefined ? whole : realpathSync.native(climbing) + whole.slice(climbing.length);
}
