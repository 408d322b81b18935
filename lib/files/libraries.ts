// Each library is loaded on first use: together they take longer to load than ndfold does.

/* eslint-disable @typescript-eslint/no-require-imports */

import type * as Zlib from 'node:zlib';
import type * as Fflate from 'fflate';
import type * as Iconv from 'iconv-lite';
import type * as Yauzl from 'yauzl';

function once<Library>(load: () => unknown): () => Library {
  let library: unknown;
  return () => (library ??= load()) as Library;
}

export const fflate = once<typeof Fflate>(() => require('fflate'));
export const iconv = once<typeof Iconv>(() => require('iconv-lite'));

/** Node's own zlib, as a stream that answers at once. Its published types need a later Node's. */
export interface SyncGunzip {
  /** Its `bytesWritten` is how much of the last write it took. */
  readonly handle: { readonly bytesWritten: number } | undefined;
  write(bytes: Buffer): void;
  end(): void;
  close(): void;
  on(event: 'data', listener: (bytes: Buffer) => void): void;
  on(event: 'error', listener: (error: unknown) => void): void;
}
export const minizlib = once<{ Gunzip: new (options: object) => SyncGunzip }>(() => require('minizlib'));
export const yauzl = once<typeof Yauzl>(() => require('yauzl'));
export const zlib = once<typeof Zlib>(() => require('node:zlib'));
