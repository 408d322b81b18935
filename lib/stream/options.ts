import type { Readable } from 'node:stream';
import type { DType, NDArray } from 'ndfold';

import type { Origin } from '../../types/files.js';
import type { Optional } from '../../types/options.js';

export interface Progress {
  readonly rows: number;
  /** Of the file. */
  readonly bytes: number;
  /** Where they are known. */
  readonly totalRows: number | undefined;
  readonly totalBytes: number | undefined;
}

export type StreamOptions = Optional<{
  /** Destroys the stream. */
  signal: AbortSignal;
  /** Called for each batch. */
  onProgress: (progress: Progress) => void;
}>;

export type ReadOptions = StreamOptions &
  Optional<{
    /** The rows in each batch but the last. By default, as many as make about a megabyte. */
    rows: number;
  }>;

/** A file, its contents, or a stream of its bytes. */
export type StreamSource = Origin | AsyncIterable<Uint8Array>;

/** A Readable in object mode. */
export type BatchStream<D extends DType> = {
  [Symbol.asyncIterator](): NodeJS.AsyncIterator<NDArray<D>>;
} & Readable;
