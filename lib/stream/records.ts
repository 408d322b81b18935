// Batches that are records of columns: picking a column out, and adding a result.

import { Transform, type Writable } from 'node:stream';
import * as np from '../index.js';

import type { Optional } from '../../types/options.js';
import { isPlainObject, toStrings, toText, type Options } from '../args/options.js';
import { describe, expected, typeError } from '../base/errors.js';
import { BATCHES_HELD, writableFor } from '../lasting/writable.js';
import { withShortLivedResults } from '../memory/collecting.js';

export type RecordOptions = Optional<{
  /** For batches that are records, the name of the column to work on. */
  column: string;
  /** The name of the key's column, or the names of several. */
  by: string | readonly string[];
}>;

export type AddingOptions = RecordOptions &
  Optional<{
    /** The name of the column that is added to each record. Default: the function's name. */
    as: string;
    signal: AbortSignal;
  }>;

export const RECORD_OPTIONS = ['column', 'by'];
export const ADDING_OPTIONS = [...RECORD_OPTIONS, 'as', 'signal'];

export function columnOf(batch: unknown, name: string, argument: string): unknown {
  if (!isPlainObject(batch))
    throw typeError(expected('batch', `a record of columns, as ${argument} is given`, describe(batch)));
  if (Object.hasOwn(batch, name)) return batch[name];
  throw new np.ValueError(
    expected(
      argument,
      `one of ${Object.keys(batch)
        .map((each) => describe(each))
        .join(', ')}`,
      describe(name),
    ),
  );
}

/** Returns what takes the values and their key out of a batch. */
export function toPicker({ column, by }: Options): (batch: unknown) => [values: unknown, by: unknown] {
  if (column === undefined) {
    if (by !== undefined) throw typeError('by: it names a column of a record, so give column too');
    return (batch) => [batch, undefined];
  }
  const name = toText(column, 'column');
  const names = by === undefined ? [] : toStrings(by, 'by');
  return (batch) => {
    const parts = names.map((each) => [each, columnOf(batch, each, 'by')] as const);
    return [
      columnOf(batch, name, 'column'),
      Array.isArray(by) ? Object.fromEntries(parts) : parts.at(0)?.[1],
    ];
  };
}

/** A Transform that gives what `next` does, or for records adds that as a column. */
export function transformOf(name: string, options: Options, next: (batch: unknown) => np.NDArray): Transform {
  const added = toText(options.as ?? name, 'as');
  if (options.as !== undefined && options.column === undefined)
    throw typeError('as: it names a column of a record, so give column too');
  const convert = (batch: unknown): unknown => {
    if (options.column === undefined) return next(batch);
    if (options.as === undefined && Object.hasOwn(Object(batch) as object, added))
      throw new np.ValueError(
        `${name}: as: the batch has a column ${describe(added)} already; give a name for the result`,
      );
    return { ...(batch as object), [added]: next(batch) };
  };
  return new Transform({
    objectMode: true,
    highWaterMark: BATCHES_HELD,
    signal: options.signal as AbortSignal | undefined,
    transform(batch: unknown, _, done) {
      let result;
      try {
        result = withShortLivedResults(() => convert(batch));
      } catch (error) {
        done(error as Error);
        return;
      }
      done(null, result);
    },
  });
}

export function writableOf(
  options: Options,
  update: (values: np.ArrayInput, options: { by: np.KeyInput | undefined }) => unknown,
): Writable {
  const pick = toPicker(options);
  return writableFor((batch) => {
    const [values, by] = pick(batch);
    update(values as np.ArrayInput, { by: by as np.KeyInput | undefined });
  });
}
