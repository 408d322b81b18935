// Temporary files and folders, which are removed even if the script ends in the middle of the work.

import * as fs from 'node:fs';
import { join } from 'node:path';

const pending = new Set<string>();

function remove(path: string): void {
  try {
    // Unlike rm, this needs no permission to read.
    fs.unlinkSync(path);
  } catch {
    try {
      fs.rmSync(path, { recursive: true, force: true });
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

/** A new folder under `parent`, for as long as `use` takes. Workers may run as other users, so one that `isShared` is as open as its parent. */
export async function withScratchFolder<Result>(
  parent: string,
  isShared: boolean,
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = await fs.promises.mkdtemp(join(parent, '.ndfold-'));
  trackTemporary(folder);
  try {
    if (isShared) await fs.promises.chmod(folder, (await fs.promises.stat(parent)).mode);
    return await use(folder);
  } finally {
    await fs.promises.rm(folder, { recursive: true, force: true, maxRetries: 3 });
    forgetTemporary(folder);
  }
}
