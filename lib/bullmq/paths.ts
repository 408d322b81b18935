// Tasks name files relative to a root folder, which each machine may mount in its own place.

import { realpath } from 'node:fs/promises';
import { isAbsolute, relative, sep } from 'node:path';

import * as np from '../index.js';

import { absolutePath } from '../files/io/paths.js';

/** A copy of a task with each `path` in it changed. */
export async function mapPaths(value: unknown, change: (path: string) => Promise<string>): Promise<unknown> {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return Promise.all(value.map((item) => mapPaths(item, change)));
  const entries = Object.entries(value).map(async ([key, item]) => [
    key,
    key === 'path' ? await change(String(item)) : await mapPaths(item, change),
  ]);
  return Object.fromEntries((await Promise.all(entries)) as [string, unknown][]);
}

/** Where `path` really is, with links followed. `root` is a real path, and nothing may leave it. */
export async function confine(root: string, path: string): Promise<string> {
  const real = await realpath(absolutePath(path, root));
  const within = relative(root, real);
  if (within.split(sep)[0] !== '..' && !isAbsolute(within)) return real;
  throw new np.ValueError(`${path} is outside the root folder ${root}`);
}

export async function toTaskPath(root: string, path: string): Promise<string> {
  return relative(root, await confine(root, path)).replaceAll(sep, '/');
}
