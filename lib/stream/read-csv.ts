import * as np from '../index.js';

import type { TableOptions } from '../../types/files.js';
import type { Optional } from '../../types/options.js';
import { wrap } from '../args/brand.js';
import { toInput } from '../files/io/async-input.js';
import { LiveTable } from '../files/text/read/live-table.js';
import { TABLE_OPTIONS } from '../files/text/option-names.js';
import { toTableSettings } from '../files/text/settings.js';
import type { View } from '../view/view.js';
import { attributed } from '../base/errors.js';
import { toBatchRows, toReadable, toStreamOptions } from './batches.js';
import type { BatchStream, ReadOptions, StreamSource } from './options.js';

export type ReadCsvOptions<D extends np.NumericDType = np.NumericDType> = ReadOptions &
  Omit<TableOptions, 'dtype'> &
  Optional<{ dtype: D }>;

export type CsvStream<D extends np.DType> = BatchStream<D> & {
  /** The columns' names, from the first batch on, if the text has a header. */
  readonly names: readonly string[] | undefined;
};

/** Parsing is on the event loop, and this much takes about a millisecond. */
const PIECE_BYTES = 64 * 1024;

/** A source that sends a line at a time makes a block of each. */
const MOST_BLOCKS_HELD = 1024;
/** A source that is silent for this long is live, and gets a preview. */
const STALL_MS = 20;

async function stalls(reading: Promise<unknown>): Promise<boolean> {
  let timer;
  const silence = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, STALL_MS, true)));
  const answered = (): boolean => false;
  const isSilent = await Promise.race([silence, reading.then(answered, answered)]);
  clearTimeout(timer);
  return isSilent;
}

/** Delimited text as 2-D batches of rows, read as `loadtxt` reads it. */
export function readCsv<D extends np.NumericDType = 'float64'>(
  source: StreamSource,
  options?: ReadCsvOptions<D>,
): CsvStream<D> {
  return attributed('readCsv', () => {
    const given = toStreamOptions(options, ['rows', ...TABLE_OPTIONS]);
    const settings = toTableSettings(given);
    const batchRows = toBatchRows(given.rows);
    const table = new LiveTable(settings);
    const input = toInput(source);

    async function* batches(): AsyncGenerator<np.NDArray, void> {
      const totalBytes = await input.size();
      const piece = Buffer.allocUnsafe(PIECE_BYTES);
      let held: np.NDArray[] = [];
      let [bytes, rows, rowsHeld] = [0, 0, 0];
      let reading: Promise<number> | undefined;
      const rowsOfBatch = ({ shape }: View): number =>
        batchRows(Math.max(1, shape[1]) * settings.dtype.bytes);
      for (let last = false; !last;) {
        let blocks;
        reading ??= input.readSome(piece);
        if (table.mayPreview && (await stalls(reading))) {
          blocks = table.startPreview(rowsOfBatch);
        } else {
          const count = await reading;
          [reading, last] = [undefined, count === 0];
          bytes += count;
          blocks = table.push(piece.subarray(0, count), last, totalBytes === undefined);
        }
        last ||= table.finished;
        if (blocks.length === 0) continue;
        held.push(...blocks.map(wrap));
        for (const { shape } of blocks) rowsHeld += shape[0];
        const most = rowsOfBatch(blocks[0]);
        if (held.length > MOST_BLOCKS_HELD) held = [np.concatenate(held)];
        if (rowsHeld < most && !last) continue;

        let rest: np.NDArray = np.concatenate(held);
        for (let isDue = rowsHeld > 0 || rows === 0; isDue; isDue = rowsHeld >= (last ? 1 : most)) {
          const taken = Math.min(most, rowsHeld);
          // A copy, so that each batch can be kept, transferred or disposed of by itself.
          const batch = rest.slice(`:${taken}`).copy();
          [rest, rows, rowsHeld] = [rest.slice(`${taken}:`), rows + taken, rowsHeld - taken];
          given.onProgress?.({ rows, bytes, totalRows: undefined, totalBytes });
          yield batch;
        }
        held = [rest];
      }
    }
    async function* closing(): AsyncGenerator<np.NDArray, void> {
      try {
        yield* batches();
      } finally {
        table.close();
      }
    }
    const stream = toReadable('readCsv', input, closing(), given.signal);
    return Object.defineProperty(stream, 'names', { get: () => table.names }) as CsvStream<D>;
  });
}
