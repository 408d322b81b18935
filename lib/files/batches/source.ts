// The batches of one file, pipe or stream, read on this thread.

import { closeSync, openSync } from 'node:fs';
import type { Options } from '../../args/options.js';
import { attribute } from '../../base/errors.js';
import { checkOptionsOf, findFormat } from '../columns/format.js';
import { readFile, readWhole } from '../columns/one-file.js';
import { toPath } from '../io/paths.js';
import { contentsOf, fileSource, memorySource, readInto, type Source } from '../io/readers.js';
import type { Wanted } from '../io/reading.js';
import { KeptBytes } from '../io/replay.js';
import { linesOf } from '../many/shares.js';
import type { TableSettings } from '../text/settings.js';
import { fileBatches, type Batches, type Batching, type FileBatch } from './one-file.js';

/** A text that is no longer is read once, and all of it decides its types. */
const WHOLE_BYTES = 4 * 2 ** 20;

export interface SizedBatch extends FileBatch {
  /** Undefined for a pipe or a stream. */
  readonly totalBytes: number | undefined;
}

function isWanted(item: object): item is Wanted {
  return 'into' in item;
}

/** Answers the reads that `read` can, and passes on the rest with all else. It is told what came of those. */
function* served<Item extends object>(
  work: Generator<Wanted | Item, void, number>,
  read: (wanted: Wanted) => number | undefined,
  onRead?: (bytes: Uint8Array) => void,
): Generator<Wanted | Item, void, number> {
  try {
    for (let next = work.next(); !next.done;) {
      const item = next.value;
      const known = isWanted(item) ? read(item) : undefined;
      const count = known ?? (yield item);
      if (known === undefined && isWanted(item)) onRead?.(item.into.subarray(0, count));
      next = work.next(count);
    }
  } finally {
    work.return();
  }
}

function servedFrom<Item extends object>(
  work: Generator<Wanted | Item, void, number>,
  source: Source,
): Generator<Item, void> {
  return served(work, ({ into, position = 0 }) => readInto(source, into, position)) as Generator<Item, void>;
}

function* anyFormat(
  size: number | undefined,
  path: string | undefined,
  options: Options,
  settings: TableSettings,
  batching: Batching,
): Batches {
  const { isPart = false, maxBytes } = settings;
  const { format, isGzipped } = yield* findFormat(options, path, !isPart);
  if (!isPart) checkOptionsOf(format, options);
  if (format === 'parquet' && (isGzipped || size === undefined)) {
    batching.onTyped?.();
    const whole = yield* readWhole(maxBytes);
    yield* servedFrom(fileBatches(format, whole.length, settings, batching), memorySource(whole));
  } else if (
    format !== 'parquet' &&
    size !== undefined &&
    size <= (isGzipped ? WHOLE_BYTES / 16 : WHOLE_BYTES)
  ) {
    yield { table: yield* readFile(format, size, { settings, keepsValues: true }), bytes: size };
  } else {
    yield* fileBatches(format, size, settings, batching);
  }
}

/** It asks for the stream's next bytes. A stream cannot be read again, so more of it decides the types. */
export function batchesOfStream(
  options: Options,
  settings: TableSettings,
  batching: Batching,
  path?: string,
): Batches {
  const kept = new KeptBytes();
  const onTyped = (): void => {
    kept.letGo();
  };
  return served(
    anyFormat(undefined, path, options, settings, { ...batching, decidingBytes: WHOLE_BYTES, onTyped }),
    ({ into, position }) => kept.read(into, position) || undefined,
    (bytes) => {
      kept.keep(bytes);
    },
  );
}

export function* batchesOfSource(
  source: Source,
  path: string | undefined,
  options: Options,
  settings: TableSettings,
  batching: Batching,
): Generator<SizedBatch, void, unknown> {
  const totalBytes = source.size === Infinity ? undefined : source.size;
  const batches =
    totalBytes === undefined
      ? batchesOfStream(options, settings, batching, path)
      : anyFormat(totalBytes, path, options, settings, batching);
  for (const batch of servedFrom(batches, source))
    yield { ...batch, bytes: Math.min(batch.bytes, source.size), totalBytes };
}

/** `file` is a path or the contents themselves. An error about a file is given its path. */
export function* batchesOfFile(
  file: unknown,
  options: Options,
  settings: TableSettings,
  batching: Batching,
): Generator<SizedBatch, void, unknown> {
  const contents = contentsOf(file);
  if (contents) return yield* batchesOfSource(memorySource(contents), undefined, options, settings, batching);
  const path = toPath(file, ', or a Buffer of its contents');
  const descriptor = openSync(path, 'r');
  try {
    const [whole, { share }] = [fileSource(descriptor, path), batching];
    yield* batchesOfSource(
      share && 'start' in share ? linesOf(whole, share) : whole,
      path,
      options,
      settings,
      batching,
    );
  } catch (error) {
    throw attribute(error, path);
  } finally {
    closeSync(descriptor);
  }
}
