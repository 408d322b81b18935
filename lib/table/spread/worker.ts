// A worker's part: it folds a task's files, with the types that their first rows show, and writes the state.

import { randomUUID } from 'node:crypto';
import { rename, writeFile } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';

import { truePositions } from '../../compute/indexing/indices.js';
import { someRows, type Column } from '../../compute/keys/row-keys.js';
import { ManyBatches } from '../../files/batches/many-files.js';
import { batchesOfFile, type SizedBatch } from '../../files/batches/source.js';
import { allocate } from '../../memory/allocate.js';
import { mapped } from '../../memory/mapping.js';
import * as engine from '../../addon/engine.js';
import { FLOAT64, Kind } from '../../view/dtypes.js';
import { View } from '../../view/view.js';
import { Accumulation } from '../accumulation.js';
import { nameOfType, typeOf, type Batch } from '../batch.js';
import { batchingFor, batchOf, settingsFor } from '../session.js';
import { specFromJSON, type SavedSpec } from '../spec.js';
import { stateToJSON } from '../state-json.js';
import { optionsFromJSON, outputPaths, type Output, type TableTask, type TaskFile } from './task.js';

function readTask(
  task: TableTask,
  names: readonly string[],
  files: readonly TaskFile[],
): Iterable<SizedBatch> {
  const options = optionsFromJSON(task.options);
  const { share } = files[0];
  // The caller looks for a row of totals, from the sums of all the shares.
  const settings = { ...settingsFor(options, names), ...(share && { skipFooter: 0 }) };
  const batching = { ...batchingFor('lent'), share };
  if (!task.isMany) return batchesOfFile(files[0].path, options, settings, batching);
  const listed = files.map(({ path, name, size }) => ({ source: name, name, size, location: path }));
  return new ManyBatches(listed, options, { ...settings, isPart: true }, batching).assuming();
}

function rowsInHead(task: TableTask, names: readonly string[]): number {
  const [file] = task.files;
  if (!file.share || !('start' in file.share) || file.share.headBytes === 0) return 0;
  let rows = 0;
  const share = { headBytes: 0, start: 0, end: file.share.headBytes };
  for (const { table } of readTask(task, names, [{ ...file, share }])) rows += table.rows;
  return rows;
}

function without(batch: Batch, count: number): Batch {
  if (count === 0) return batch;
  const rows = batch.rows - count;
  return {
    rows,
    columns: new Map(Array.from(batch.columns, ([name, column]) => [name, someRows(column, count, rows)])),
  };
}

function withSums([sum, last]: readonly [number, number], column: Column): [number, number] {
  if (!(column instanceof View) || column.dtype.kind > Kind.Float || column.size === 0) return [sum, last];
  const total = allocate([], FLOAT64);
  engine.reduce({ op: 'sum', work: FLOAT64, skipsNan: true }, total, column, [0], undefined);
  const end = someRows(column, Math.max(0, column.size - 64), Math.min(64, column.size)) as View;
  const known = truePositions(mapped('equal', FLOAT64, end, end));
  const place = known.size > 0 ? Number(known.at(known.offset + known.size - 1)) : undefined;
  return [
    sum + Number(total.at(total.offset)),
    place === undefined ? last : Number(end.at(end.offset + place * end.strides[0])),
  ];
}

async function fold(task: TableTask, accumulation: Accumulation): Promise<Output> {
  const names = [...accumulation.names.keys()];
  const takesSums = 'start' in (task.files[0].share ?? {});
  let [rows, toSkip, types] = [0, rowsInHead(task, names), [] as string[]];
  let sums = names.map((): [number, number] => [0, 0]);
  for (const { table } of readTask(task, names, task.files)) {
    const skipped = Math.min(toSkip, table.rows);
    const batch = without(batchOf(table), skipped);
    const columns = names.map((name) => batch.columns.get(name) as Column);
    accumulation.add(batch);
    [rows, toSkip, types] = [
      rows + batch.rows,
      toSkip - skipped,
      columns.map((column) => nameOfType(typeOf(column))),
    ];
    if (takesSums) sums = sums.map((known, i) => withSums(known, columns[i]));
    // The worker has to renew its lock on the task.
    await nextTurn();
  }
  return { outcome: { rows, types, sums }, state: stateToJSON(accumulation) };
}

/** Two workers may be at it at once, if one was taken for dead. */
async function publish(path: string, content: unknown): Promise<void> {
  const temporary = `${path}.${randomUUID()}`;
  await writeFile(temporary, JSON.stringify(content));
  await rename(temporary, path);
}

/** What is wrong with the data is for the caller to judge, which knows the other files. */
export async function runTableTask(task: TableTask): Promise<void> {
  const accumulation = new Accumulation(specFromJSON(JSON.parse(task.spec) as SavedSpec));
  let output: Output;
  try {
    output = await fold(task, accumulation);
  } catch (error) {
    const { name, message, syscall } = error as NodeJS.ErrnoException;
    if (syscall !== undefined) throw error;
    output = { outcome: { error: { name, message } } };
  } finally {
    accumulation.close();
  }
  const paths = outputPaths(task.output.path, task.output.number);
  if (output.state) await publish(paths.state, output.state);
  await publish(paths.outcome, output.outcome);
}
