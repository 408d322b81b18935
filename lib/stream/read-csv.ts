import * as np from 'ndfold';

import { TABLE_OPTIONS, wrap } from '#core';
import { TableReader, toTableSettings } from '#formats';
import type { TableOptions } from '../../types/files.js';
import type { Optional } from '../../types/options.js';
import { attributed, toBatchRows, toReadable, toStreamOptions } from './batches.js';
import { toInput } from './input.js';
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

/** Delimited text as 2-D batches of rows, read as `loadtxt` reads it. */
export function readCsv<D extends np.NumericDType = 'float64'>(
  source: StreamSource,
  options?: ReadCsvOptions<D>,
): CsvStream<D> {
  return attributed('readCsv', () => {
    const given = toStreamOptions(options, ['rows', ...TABLE_OPTIONS]);
    const settings = toTableSettings(given);
    const batchRows = toBatchRows(given.rows);
    const table = new TableReader(settings);
    const input = toInput(source);

    async function* batches(): AsyncGenerator<np.NDArray, void> {
      const totalBytes = await input.size();
      const piece = Buffer.allocUnsafe(PIECE_BYTES);
      let held: np.NDArray[] = [];
      let [bytes, rows, rowsHeld] = [0, 0, 0];
      for (let last = false; !last;) {
        const count = await input.read(piece);
        bytes += count;
        const blocks = table.push(piece.subarray(0, count), count < PIECE_BYTES);
        last = count < PIECE_BYTES || table.finished;
        if (blocks.length === 0) continue;
        held.push(...blocks.map(wrap));
        for (const { shape } of blocks) rowsHeld += shape[0];
        const most = batchRows(Math.max(1, blocks[0].shape[1]) * settings.dtype.bytes);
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
    const stream = toReadable('readCsv', input, batches(), given.signal);
    return Object.defineProperty(stream, 'names', { get: () => table.names }) as CsvStream<D>;
  });
}
