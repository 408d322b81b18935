// Temporary files and folders, which are removed even if the script ends in the middle of the work.

import { rmSync, unlinkSync } from 'node:fs';

const pending = new Set<string>();

function remove(path: string): void {
  try {
    // Unlike rm, this needs no permission to read.
    unlinkSync(path);
  } catch {
    try {
      rmSync(path, { recursive: true, force: true });
    } catch {
      // The work's own error matters more.
    }
  }
}

function removeAll(): void {
  pending.forEach(remove);
}

export function trackTemporary(path: string): void {
  if (pending.size === 0) process.on('exit', removeAll);
  pending.add(path);
}

/** For one that has been moved or removed, or is to be kept. */
export function forgetTemporary(path: string): void {
  pending.delete(path);
  if (pending.size === 0) process.off('exit', removeAll);
}

export function removeTemporary(path: string): void {
  if (pending.has(path)) remove(path);
  forgetTemporary(path);
}
