// One file of any format, a batch of rows at a time, with its reads off the event loop.

import type { Options } from '../args/options.js';
import { fileBatches, type BatchRows, type FileBatch } from '../files/batches/one-file.js';
import { checkOptionsOf, findFormat } from '../files/columns/format.js';
import type { FoundTable } from '../files/columns/found.js';
import { readFile, readWhole } from '../files/columns/one-file.js';
import { toInput, type Input } from '../files/io/async-input.js';
import { runReadingLater, type Wanted } from '../files/io/reading.js';
import { replayOf, type Replay } from '../files/io/replay.js';
import type { TableSettings } from '../files/text/settings.js';
import { withShortLivedResults } from '../memory/collecting.js';
import type { TableFormat } from '../../types/files.js';

/** Parsing is on the event loop, and this much takes a millisecond or two. */
const PIECE_BYTES = 2 ** 20;

export interface OpenFile {
  readonly format: TableFormat;
  readonly source: Replay;
  /** Undefined for a stream. */
  readonly size: number | undefined;
}

export async function openFile(
  input: Input,
  options: Options,
  { isPart = false, maxBytes }: TableSettings,
): Promise<OpenFile> {
  const size = await input.size();
  const source = replayOf(input, size);
  const { format, isGzipped } = await runReadingLater(findFormat(options, input.path, !isPart), source);
  if (!isPart) checkOptionsOf(format, options);
  if (format !== 'parquet' || (size !== undefined && !isGzipped)) return { format, source, size };
  source.letGo();
  const whole = await runReadingLater(readWhole(maxBytes), source);
  return { format, source: replayOf(toInput(whole), whole.length), size: whole.length };
}

/** Its types, from all of its rows. */
export function surveyFile(
  { format, source, size = Infinity }: OpenFile,
  settings: TableSettings,
): Promise<FoundTable> {
  return runReadingLater(
    readFile(format, size, { settings, keepsValues: false, mostPieceBytes: PIECE_BYTES }, false),
    source,
  );
}

export async function* batchesOf(
  { format, source, size }: OpenFile,
  settings: TableSettings,
  batchRows: BatchRows,
): AsyncGenerator<FileBatch, void> {
  const onTyped = (): void => {
    source.letGo();
  };
  const batches = fileBatches(format, size, settings, { batchRows, mostPieceBytes: PIECE_BYTES, onTyped });
  const step = (count = 0): IteratorResult<Wanted | FileBatch, void> =>
    withShortLivedResults(() => batches.next(count));
  try {
    for (let next = step(); !next.done;) {
      const item = next.value;
      if ('into' in item) {
        next = step(await source.read(item.into, item.position));
      } else {
        yield item;
        next = step();
      }
    }
  } finally {
    batches.return();
  }
}
