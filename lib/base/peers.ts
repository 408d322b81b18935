// Optional peers may be installed in any version, for a project's own use. The entry point that needs one
// checks it when it loads.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export function peerError(message: string, cause?: unknown): Error {
  return Object.assign(new Error(message, { cause }), { code: 'ERR_NDFOLD_PEER' });
}

/** Not every package exports its package.json. Undefined if none can be read. */
function versionAbove(file: string, name: string): string | undefined {
  const folder = dirname(file);
  try {
    const found = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
      string,
      string | undefined
    >;
    if (found.name === name) return found.version;
  } catch {
    // It may be further up.
  }
  return folder === file ? undefined : versionAbove(folder, name);
}

function rank(version: string): number {
  const [major, minor = 0] = version.split('.').map((part) => parseInt(part));
  return major * 1e6 + minor;
}

/** The main file of a peer that is recent enough, as the file `from` would find it. */
export function findPeer(
  entryPoint: string,
  name: string,
  oldest: string,
  from: string = __filename,
): string {
  let main;
  try {
    main = createRequire(from).resolve(name);
  } catch (error) {
    throw peerError(`${entryPoint} needs ${name} ${oldest} or later: npm install ${name}`, error);
  }
  const version = versionAbove(main, name);
  if (version === undefined || rank(version) >= rank(oldest)) return main;
  throw peerError(
    `${entryPoint} needs ${name} ${oldest} or later, and ${version} is installed: npm install ${name}@latest`,
  );
}
