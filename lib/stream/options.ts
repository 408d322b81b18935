import type { Readable } from 'node:stream';
import type { DType } from '../../types/dtypes.js';
import type { Origin, Progress } from '../../types/files.js';
import type { Optional } from '../../types/options.js';
import type { NDArray } from '../ndarray/ndarray.js';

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
