// Opening and closing a file for each block costs a good part of reading it.

import { open, type FileHandle } from 'node:fs/promises';

interface Opened {
  readonly handle: Promise<FileHandle>;
  users: number;
}

export class OpenFiles {
  private readonly files = new Map<string, Opened>();

  /** So many may stay open with no user, until `close`. */
  constructor(private readonly mostKept = 0) {}

  async use<Result>(
    path: string,
    flags: string,
    work: (handle: FileHandle) => Result | Promise<Result>,
  ): Promise<Result> {
    const key = `${flags} ${path}`;
    const file = this.files.get(key) ?? { handle: open(path, flags), users: 0 };
    this.files.set(key, file);
    file.users++;
    try {
      return await work(await file.handle);
    } finally {
      file.users--;
      await this.close(this.mostKept);
    }
  }

  /** The oldest go first. */
  async close(mostKept = 0): Promise<void> {
    for (const [key, { handle, users }] of this.files) {
      if (users > 0 || this.files.size <= mostKept) continue;
      this.files.delete(key);
      // A failure to open has been reported by the use that met it.
      await (await handle.catch(() => undefined))?.close();
    }
  }
}
