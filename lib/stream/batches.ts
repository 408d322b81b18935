// What the streams share: checking their options and their batches, and being a Readable.

import { Readable } from 'node:stream';
import * as np from '../index.js';

import { wrap } from '../args/brand.js';
import { toNumericView } from '../args/operands.js';
import { checkOptions, toCount, type Options } from '../args/options.js';
import { attribute, describe, expected, formatShape, typeError } from '../base/errors.js';
import type { Input } from '../files/io/async-input.js';
import { BATCHES_HELD } from '../lasting/writable.js';
import { sameShape } from '../view/view.js';
import type { StreamOptions } from './options.js';

/** Small enough to stay in cache, and to keep each turn of the event loop short. */
const BATCH_BYTES = 1024 * 1024;

export function toStreamOptions(given: unknown, names: readonly string[]): Options & StreamOptions {
  const options = checkOptions(given, new Set([...names, 'signal', 'onProgress']));
  const { onProgress } = options;
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw typeError(expected('onProgress', 'a function', describe(onProgress)));
  return options;
}

/** Returns how many rows of a given size make a batch. */
export function toBatchRows(rows: unknown): (rowBytes: number) => number {
  const given = rows === undefined ? undefined : toCount(rows, 'rows', 1);
  return (rowBytes) => given ?? Math.ceil(BATCH_BYTES / rowBytes);
}

/** The input is closed even if the stream is destroyed before its first read, or in the middle of one. */
export function toReadable(
  name: string,
  input: Pick<Input, 'path' | 'close'>,
  batches: AsyncGenerator<object, void>,
  signal: AbortSignal | undefined,
): Readable {
  return new Readable({
    objectMode: true,
    highWaterMark: BATCHES_HELD,
    signal,
    read() {
      batches.next().then(
        ({ done, value }) => this.push(done ? null : value),
        (error: unknown) =>
          this.destroy(attribute(error, input.path === undefined ? name : `${name}: ${input.path}`) as Error),
      );
    },
    destroy(error, done) {
      // This frees what the reader holds, once any step that is under way has ended.
      batches.return().catch(() => undefined);
      input.close().then(() => {
        done(error);
      }, done);
    },
  });
}

/** A batch has at least one axis, so a scalar is a batch of one row. */
export function toBatch(value: unknown): np.NDArray {
  const batch = wrap(toNumericView(value, 'batch'));
  return batch.ndim === 0 ? batch.reshape([1]) : batch;
}

export function checkSameRow(argument: string, row: readonly number[], before: readonly number[]): void {
  if (!sameShape(row, before))
    throw new np.ValueError(
      expected(argument, `rows of shape ${formatShape(before)}, as before`, formatShape(row)),
    );
}

export function checkSameDType(argument: string, dtype: string, before: string): void {
  if (dtype !== before)
    throw typeError(
      expected(argument, `dtype ${before}, as before`, `${dtype} (the dtype option casts each batch)`),
    );
}

/** Holds a stream's batches to the dtype, and if need be the shape of row, of the first with any rows. */
export class BatchCheck {
  private first: { dtype: string; row: readonly number[] } | undefined;

  constructor(private readonly alike: { readonly dtype: boolean; readonly row: boolean }) {}

  check(batch: np.NDArray): np.NDArray {
    const { dtype, shape } = batch;
    // An empty list has no dtype or shape of row of its own.
    if (shape[0] === 0) return batch;
    const row = shape.slice(1);
    const first = (this.first ??= { dtype, row });
    if (this.alike.row) checkSameRow('batch', row, first.row);
    if (this.alike.dtype) checkSameDType('batch', dtype, first.dtype);
    return batch;
  }
}
