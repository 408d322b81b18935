// Paths, resolved as the system resolves them.

import { realpathSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

import { describe, expected, typeError } from '../../base/errors.js';

/** Undefined unless it is a path or a URL. */
export function pathOf(file: unknown): string | undefined {
  if (typeof file === 'string') return file;
  const href = (file as Partial<URL> | null | undefined)?.href;
  return typeof href === 'string' ? fileURLToPath(href) : undefined;
}

export function toPath(file: unknown, orElse = '', argument = 'file'): string {
  const path = pathOf(file);
  if (path !== undefined) return path;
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
