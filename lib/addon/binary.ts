import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import type { Addon } from '../../types/addon.js';

// This code runs as part of the bundle in dist/. A bundler that makes ES modules leaves no __dirname.
const root = typeof __dirname === 'string' ? join(__dirname, '..') : undefined;

/** Node's permission model may forbid even a look. */
function exists(path: string): boolean {
  try {
    return existsSync(path);
  } catch {
    return false;
  }
}

function isOurPackage(folder: string): boolean {
  try {
    return readFileSync(join(folder, 'package.json'), 'utf8').includes('"ndfold-worker"');
  } catch {
    return false;
  }
}

/** A build from source comes first, so that it can stand in for a prebuilt binary that fails. */
function candidates(folder: string): string[] {
  const prebuilds = join(folder, 'prebuilds', `${process.platform}-${process.arch}`);
  const names = process.platform === 'linux' ? ['ndfold.glibc.node', 'ndfold.musl.node'] : ['ndfold.node'];
  // Alpine can load a glibc binary through a compatibility layer, but its own is the safer one.
  if (exists('/etc/alpine-release')) names.reverse();
  return [join(folder, 'build', 'Release', 'ndfold.node'), ...names.map((name) => join(prebuilds, name))];
}

function noBinary(...lines: string[]): Error {
  return Object.assign(new Error(lines.join('\n')), { code: 'ERR_NDFOLD_NO_BINARY' });
}

function loadAddon(): Addon {
  const tried = [];
  for (const file of root === undefined ? [] : candidates(root)) {
    try {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- chosen at run time
      if (exists(file)) return require(file) as Addon;
      tried.push(`  ${file}: not found`);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_DLOPEN_DISABLED')
        throw noBinary(
          "ndfold is a native addon, and this process may load none. Under Node's permission model, add --allow-addons.",
        );
      tried.push(`  ${file}: ${(error as Error).message}`);
    }
  }
  if (root === undefined || !isOurPackage(root)) throw noBinary(NDFOLD_BUNDLED_MESSAGE);
  throw noBinary(
    `ndfold has no binary that runs on ${process.platform}-${process.arch}. It looked for:`,
    ...tried,
    'To build one, with a C++20 compiler, make and Python installed, run:',
    `  node "${join(root, 'scripts', 'build-addon.js')}"`,
  );
}

/** Filled in by scripts/build-lib.js. */
declare const NDFOLD_BUNDLED_MESSAGE: string;

/** V8 keeps an object with so many properties as a hash table, unless it is a prototype. */
export const addon = Object.create(loadAddon()) as Addon;
