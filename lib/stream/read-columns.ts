import type { Readable } from 'node:stream';
import * as np from '../index.js';
import type { NoOptions, Only } from '../../types/arrays.js';
import type { ColumnsOf, ColumnsOptions } from '../../types/files.js';
import { ColumnSet } from '../files/columns/column-sink.js';
import type { ColumnType } from '../files/columns/column.js';
import { toColumnSettings, toPublic, toWantedColumns } from '../files/columns/options.js';
import { toInput } from '../files/io/async-input.js';
import { COLUMN_OPTIONS } from '../files/text/option-names.js';
import { Kind } from '../view/dtypes.js';
import { attributed, toBatchRows, toReadable, toStreamOptions } from './batches.js';
import { readPieces, surveyColumns } from './column-passes.js';
import type { ReadOptions, StreamSource } from './options.js';

export type ReadColumnsOptions = ReadOptions & ColumnsOptions;

/** A Readable in object mode. */
export type RecordStream<Batch> = { [Symbol.asyncIterator](): NodeJS.AsyncIterator<Batch> } & Readable;

type Batch = Record<string, np.NDArray | np.Categorical>;

function mapBatch(batch: Batch, change: (column: np.NDArray, name: string) => unknown): Batch {
  return Object.fromEntries(
    Object.entries(batch).map(([name, column]) => [name, change(column as np.NDArray, name)]),
  ) as Batch;
}

/**
 * Delimited text as records of columns, a batch of rows at a time. If any type is left to be found, a file is read
 * twice, so that all its rows decide. A stream cannot be, so there the first batch decides, and a later cell that
 * does not fit is an error.
 */
export function readColumns<const O extends ReadColumnsOptions = NoOptions>(
  source: StreamSource,
  options?: Only<O, ReadColumnsOptions> & ReadColumnsOptions,
): RecordStream<ColumnsOf<O>> {
  return attributed('readColumns', () => {
    const given = toStreamOptions(options, ['rows', ...COLUMN_OPTIONS]);
    const wanted = toWantedColumns(given.columns);
    const settings = toColumnSettings(given, wanted);
    const batchRows = toBatchRows(given.rows);
    const input = toInput(source);
    const isOpen = (type: ColumnType): boolean =>
      type === undefined ||
      (type !== 'text' && type.kind === Kind.Datetime && settings.dayFirst === undefined);

    async function* batches(): AsyncGenerator<Batch, void> {
      const totalBytes = await input.size();
      const set = new ColumnSet(wanted, false);
      const isSurveyed = totalBytes !== undefined && (!wanted || [...wanted.values()].some(isOpen));
      if (isSurveyed)
        await surveyColumns(
          input,
          settings,
          set,
          wanted !== undefined && ![...wanted.values()].includes(undefined),
        );
      set.keepsRows = true;
      let held: Batch | undefined;
      let [rows, rowsHeld] = [0, 0];
      for await (const { bytes, done } of readPieces(input, settings, set)) {
        const most = batchRows(8 * Math.max(1, set.columns?.length ?? 0));
        if (rowsHeld + set.rows < most && !done) continue;
        rowsHeld += set.rows;
        const [earlier, fresh] = [held, Object.fromEntries(toPublic(set.take()))];
        set.isFixed = true;
        let rest = earlier
          ? mapBatch(fresh, (column, name) => np.concatenate([earlier[name] as np.NDArray, column]))
          : fresh;
        for (let isDue = rowsHeld > 0 || rows === 0; isDue; isDue = rowsHeld >= (done ? 1 : most)) {
          const taken = Math.min(most, rowsHeld);
          // Copies, so that each batch can be kept or transferred by itself, and has only its own categories.
          const part = (slice: string): Batch =>
            mapBatch(rest, (column) =>
              column instanceof np.Categorical
                ? np.categorical(column.slice(slice))
                : column.slice(slice).copy(),
            );
          const batch = part(`:${taken}`);
          [rows, rowsHeld] = [rows + taken, rowsHeld - taken];
          rest = rowsHeld < most ? part(`${taken}:`) : mapBatch(rest, (column) => column.slice(`${taken}:`));
          given.onProgress?.({ rows, bytes, totalRows: undefined, totalBytes });
          yield batch;
        }
        held = rest;
      }
    }
    return toReadable('readColumns', input, batches(), given.signal);
  });
}
