import { Writable } from 'node:stream';
import { callbackify } from 'node:util';
import * as np from '../index.js';

import type { FilePath } from '../../types/files.js';
import type { Optional } from '../../types/options.js';
import { toOrderedView } from '../args/operands.js';
import { optionalDType } from '../args/options.js';
import { attributed, attribute } from '../base/errors.js';
import { toPath } from '../files/io/paths.js';
import { Replacement } from '../files/io/replacement.js';
import { runLater, write, type Steps } from '../files/io/steps.js';
import { findTarget } from '../files/io/target.js';
import { formatHeader } from '../files/npy/header.js';
import { bytesInOrder } from '../files/npy/write.js';
import { BATCHES_HELD } from '../lasting/writable.js';
import { BatchCheck, toBatch, toStreamOptions } from './batches.js';
import type { StreamOptions } from './options.js';

export type WriteNpyOptions = StreamOptions &
  Optional<{
    /** What each batch is cast to. Without it, all must have the first one's dtype. */
    dtype: Exclude<np.DType, 'object'>;
  }>;

/** The number of rows is known last, so the header is written last, into room left for the longest. */
function headerFor(like: np.NDArray, rows: number): Buffer {
  const { dtype, shape } = toOrderedView(like, 'batch');
  const room = formatHeader(dtype, shape.with(0, Number.MAX_SAFE_INTEGER), false).length;
  return formatHeader(dtype, shape.with(0, rows), false, room);
}

class NpyFile {
  rows = 0;
  bytes = 0;
  /** No rows, and the dtype and shape of row that the file has. */
  private like: np.NDArray;
  private replacement: Replacement | undefined;
  private isDiscarded = false;
  /** The write or the commit that is under way. */
  private busy: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly path: string,
    dtype: np.DType | undefined,
  ) {
    this.like = np.zeros(0, { dtype });
  }

  open(): Replacement {
    return (this.replacement ??= new Replacement(findTarget(this.path)));
  }

  async append(batch: np.NDArray): Promise<void> {
    // An empty list says less about the rows than an empty table does.
    if (this.rows === 0 && (batch.shape[0] > 0 || batch.ndim >= this.like.ndim)) {
      this.like = np.zeros(batch.shape.with(0, 0), { dtype: batch.dtype });
      this.bytes = headerFor(this.like, 0).length;
    }
    for (const chunk of bytesInOrder(toOrderedView(batch, 'batch'))) {
      await this.writeAt(chunk, this.bytes);
      this.bytes += chunk.length;
    }
    this.rows += batch.shape[0];
  }

  async commit(checkWanted: () => void): Promise<void> {
    await this.writeAt(headerFor(this.like, this.rows), 0);
    await this.run((replacement) => replacement.commit(checkWanted));
  }

  /** The temporary file goes at once, since a script may end as soon as it hears of a failure. */
  async discard(): Promise<void> {
    this.isDiscarded = true;
    this.replacement?.remove();
    await this.busy.catch(() => undefined);
    this.replacement?.close();
  }

  private writeAt(chunk: Uint8Array, position: number): Promise<unknown> {
    return this.run(({ descriptor }) => write(descriptor, chunk, position));
  }

  private run(work: (replacement: Replacement) => Steps): Promise<unknown> {
    if (this.isDiscarded) throw new Error('the stream was destroyed');
    return (this.busy = runLater(work(this.open())));
  }
}

/** Joins batches along their first axis into a .npy file, which replaces any old one only at the end. */
export function writeNpy(file: FilePath, options?: WriteNpyOptions): Writable {
  return attributed('writeNpy', () => {
    const { dtype, signal, onProgress } = toStreamOptions(options, ['dtype']);
    const cast = optionalDType(dtype)?.name;
    const npy = new NpyFile(toPath(file), cast);
    const batches = new BatchCheck({ dtype: true, row: true });
    const run = (done: (error?: Error | null) => void, step: () => Promise<unknown>): void => {
      callbackify(step)((error) => {
        done(attribute(error, 'writeNpy') as Error | null);
      });
    };
    return new Writable({
      objectMode: true,
      highWaterMark: BATCHES_HELD,
      signal,
      construct(done) {
        run(done, () => Promise.resolve().then(() => (this.destroyed ? undefined : npy.open())));
      },
      write(value: unknown, _, done) {
        run(done, async () => {
          const batch = cast ? np.asarray(value as np.ArrayInput, { dtype: cast }) : value;
          await npy.append(batches.check(toBatch(batch)));
          onProgress?.({ rows: npy.rows, bytes: npy.bytes, totalRows: undefined, totalBytes: undefined });
        });
      },
      final(done) {
        run(done, () =>
          npy.commit(() => {
            if (this.destroyed) throw new Error('the stream was destroyed');
          }),
        );
      },
      destroy(error, done) {
        npy.discard().then(() => {
          done(error);
        }, done);
      },
    });
  });
}
