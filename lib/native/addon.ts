import { existsSync } from 'node:fs';
import { join } from 'node:path';

import type { Addon } from '../../types/addon.js';

// This code runs as part of the bundle in dist/.
const root = join(__dirname, '..');

/** A build from source comes first, so that it can stand in for a prebuilt binary that fails. */
function candidates(): string[] {
  const prebuilds = join(root, 'prebuilds', `${process.platform}-${process.arch}`);
  const names = process.platform === 'linux' ? ['ndfold.glibc.node', 'ndfold.musl.node'] : ['ndfold.node'];
  // Alpine can load a glibc binary through a compatibility layer, but its own is the safer one.
  if (existsSync('/etc/alpine-release')) names.reverse();
  return [join(root, 'build', 'Release', 'ndfold.node'), ...names.map((name) => join(prebuilds, name))];
}

function loadAddon(): Addon {
  const tried = [];
  for (const file of candidates()) {
    try {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- chosen at run time
      if (existsSync(file)) return require(file) as Addon;
      tried.push(`  ${file}: not found`);
    } catch (error) {
      tried.push(`  ${file}: ${(error as Error).message}`);
    }
  }
  const message = [
    `ndfold has no binary that runs on ${process.platform}-${process.arch}. It looked for:`,
    ...tried,
    'To build one, with a C++20 compiler, make and Python installed, run:',
    `  node "${join(root, 'scripts', 'build-addon.js')}"`,
  ];
  throw Object.assign(new Error(message.join('\n')), { code: 'ERR_NDFOLD_NO_BINARY' });
}

export const addon = loadAddon();
