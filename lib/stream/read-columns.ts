import type { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { NoOptions, Only } from '../../types/arrays.js';
import type { ColumnsOf, ColumnsOptions, Origin, Progress } from '../../types/files.js';
import type { Options } from '../args/options.js';
import { recordOf } from '../args/records.js';
import { attributed, attribute, ValueError } from '../base/errors.js';
import type { BatchRows } from '../files/batches/one-file.js';
import type { ColumnValues } from '../files/columns/casting.js';
import { toColumnSettings, toPublicColumn } from '../files/columns/options.js';
import { toInput, type Input } from '../files/io/async-input.js';
import { runLater } from '../files/io/steps.js';
import { isFolder, listFiles, type ListedFile } from '../files/many/listing.js';
import { Plan, readInTurn } from '../files/many/plan.js';
import { COLUMN_OPTIONS } from '../files/text/option-names.js';
import type { TableSettings } from '../files/text/settings.js';
import { FLOAT64 } from '../view/dtypes.js';
import { toBatchRows, toReadable, toStreamOptions } from './batches.js';
import { batchesOf, openFile, surveyFile } from './file-batches.js';
import type { ReadOptions, StreamSource } from './options.js';
import { Recutter } from './recutting.js';

export type ReadColumnsOptions = ReadOptions & ColumnsOptions;

/** A Readable in object mode. */
export type RecordStream<Batch> = { [Symbol.asyncIterator](): NodeJS.AsyncIterator<Batch> } & Readable;

interface Job {
  readonly options: Options;
  readonly settings: TableSettings;
  readonly batchRows: BatchRows;
}

type Batch = Omit<Progress, 'rows'> & { readonly columns: [string, ColumnValues][]; readonly rows: number };

async function* ofOneFile(input: Input, { options, settings, batchRows }: Job): AsyncGenerator<Batch, void> {
  const file = await openFile(input, options, settings);
  let recutter: Recutter | undefined;
  let rowsRead = 0;
  for await (const { table, bytes, totalRows } of batchesOf(file, settings, batchRows)) {
    const { columns, rows } = table;
    const progress = { bytes, totalRows, totalBytes: file.size };
    if (totalRows === undefined || totalRows === 0) {
      yield { ...progress, rows, columns: columns.map(({ name, values }) => [name, values as ColumnValues]) };
      continue;
    }
    recutter ??= new Recutter(
      columns.map(({ name, spec: { type = FLOAT64 } }) => ({ name, type })),
      settings.fillValue,
    );
    recutter.add(
      columns.map(({ values }) => ({ rows, values, file: '', isSpent: true })),
      rows,
    );
    rowsRead += rows;
    for (const most = batchRows(columns.length); recutter.rows >= (rowsRead < totalRows ? most : 1);) {
      const count = Math.min(most, recutter.rows);
      yield { ...progress, rows: count, columns: recutter.take(count) };
      // No read comes between a row group's batches, and promises alone would never let a timer run.
      await nextTurn();
    }
  }
}

/** Only one file is open at a time. All are surveyed first, so that every batch has the same columns and types. */
async function* ofFiles(
  files: readonly ListedFile[],
  job: Job,
  open: (file: ListedFile) => Input,
): AsyncGenerator<Batch, void> {
  const { options, settings } = job;
  const pipe = files.find(({ size }) => size === Infinity);
  if (pipe)
    throw new ValueError(`${pipe.name}: a pipe cannot be one of a stream's files, since each is read twice`);
  const plan = new Plan(files, options, settings);
  const turns = readInTurn(files, plan.settings);
  let next = turns.next();
  while (!next.done) {
    const [file, own] = next.value;
    const input = open(file);
    next = await openFile(input, options, own)
      .then((opened) => surveyFile(opened, own))
      .finally(() => input.close())
      .then(
        (table) => turns.next(table),
        (error: unknown) => turns.throw(attribute(error, file.name)),
      );
  }
  const pieces = next.value;
  const columns = plan.columnsOf(pieces);
  const named = new Map(columns.map((column) => [column.name, column]));
  const [recutter, most] = [new Recutter(columns, settings.fillValue), job.batchRows(columns.length)];
  const totalRows = pieces.reduce((total, { table }) => total + table.rows, 0);
  const totalBytes = files.reduce((total, { size }) => total + size, 0);
  let bytesBefore = 0;
  const batch = (rows: number, bytes: number): Batch => ({
    rows,
    columns: recutter.take(rows),
    bytes,
    totalRows,
    totalBytes,
  });
  for (const piece of pieces) {
    const [file] = piece.files;
    const [input, own] = [open(file), plan.presetsFor(piece, named)];
    try {
      const opened = piece.table.rows > 0 ? await openFile(input, options, own) : undefined;
      for await (const { table, bytes } of opened ? batchesOf(opened, own, () => most) : []) {
        const read = { files: [file], counts: [table.rows], table };
        recutter.add(
          columns.flatMap((column) => plan.partsOf(column, read)),
          table.rows,
        );
        while (recutter.rows >= most) {
          yield batch(most, bytesBefore + Math.min(bytes, file.size));
          await nextTurn();
        }
      }
    } catch (error) {
      throw (error as Error).message.startsWith(file.name) ? error : attribute(error, file.name);
    } finally {
      await input.close();
    }
    bytesBefore += file.size;
  }
  if (recutter.rows > 0 || totalRows === 0) yield batch(recutter.rows, bytesBefore);
}

/**
 * A table as records of columns, a batch of rows at a time, from any source and format that `loadColumns` takes, or from a
 * stream of bytes. If any type is left to be found, a file is read twice, so that all its rows decide. A stream cannot
 * be, so there the first batch decides, and a later cell that does not fit is an error.
 */
export function readColumns<const O extends ReadColumnsOptions = NoOptions>(
  source: StreamSource | readonly Origin[],
  options?: Only<O, ReadColumnsOptions> & ReadColumnsOptions,
): RecordStream<ColumnsOf<O>> {
  return attributed('readColumns', () => {
    const given = toStreamOptions(options, ['rows', ...COLUMN_OPTIONS]);
    const rowsOfBatch = toBatchRows(given.rows);
    const batchRows = (columns: number): number => rowsOfBatch(8 * Math.max(1, columns));
    const job = { options: given, settings: toColumnSettings(given), batchRows };
    const listed: unknown = Array.isArray(source) ? Array.from(source) : source;
    // The one that is being read. Closing it stops that at once.
    let input = toInput(Array.isArray(source) ? new Uint8Array(0) : source);
    const open = (file: ListedFile): Input => {
      if (stream.destroyed) throw new ValueError('the stream has been destroyed');
      return (input = toInput(file.source));
    };

    async function* batches(): AsyncGenerator<object, void> {
      const isMany =
        Array.isArray(listed) || given.fileColumn !== undefined || (await runLater(isFolder(input.path)));
      const files = isMany ? await runLater(listFiles(listed, given)) : undefined;
      // Each of several files puts its own name in an error.
      if (files) closable.path = undefined;
      let rows = 0;
      for await (const { columns, ...progress } of files
        ? ofFiles(files, job, open)
        : ofOneFile(input, job)) {
        given.onProgress?.({ ...progress, rows: (rows += progress.rows) });
        yield recordOf(columns.map(([name, values]) => [name, toPublicColumn(values)]));
      }
    }
    const closable = { path: input.path, close: () => input.close() };
    const stream = toReadable('readColumns', closable, batches(), given.signal);
    return stream;
  });
}
