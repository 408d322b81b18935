// Any file that we read, as batches of named columns.

import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import * as np from '../index.js';

import type { Progress } from '../../types/files.js';
import type { Options } from '../args/options.js';
import { attribute } from '../base/errors.js';
import { rowsAt } from '../compute/keys/row-keys.js';
import { truePositions } from '../compute/indexing/indices.js';
import { toView } from '../args/operands.js';
import { toBatch, toPublic, type Batch } from '../table/batch.js';
import { Session, type Rows } from '../table/session.js';
import { UsageError } from './arguments.js';
import { rowsWhere, type Filter } from './filters.js';

export interface Table {
  readonly title: string;
  /** Goes through its rows. Those before a batch that `isFirst` no longer count. With `surveys` that is only the first, as all rows decide the types. */
  scan(surveys?: boolean): Generator<readonly [batch: Batch, isFirst: boolean], void>;
}

export type OnProgress = (progress: Progress) => void;

/** The columns of a wider array are hardly fields of a record. */
const MOST_COLUMNS = 64;
const BATCH_VALUES = 2 ** 20;

type Named = readonly [title: string, columns: ReadonlyMap<string, np.NDArray>];

function columnsOfArray(title: string, array: np.NDArray): Named {
  const shaped = `${title}, shape [${array.shape.join(', ')}]`;
  if (array.ndim !== 2 || array.shape[1] > MOST_COLUMNS)
    return [shaped, new Map([['all elements', array.ravel()]])];
  return [
    shaped,
    new Map(Array.from({ length: array.shape[1] }, (_, i) => [String(i), array.slice(':', i)])),
  ];
}

export function holdsArrays(file: string): boolean {
  if (/\.np[yz]$/i.test(file)) return true;
  // Looking into a pipe would use up its first bytes.
  if (!statSync(file).isFile()) return false;
  const [start, handle] = [Buffer.alloc(6), openSync(file, 'r')];
  try {
    readSync(handle, start);
  } finally {
    closeSync(handle);
  }
  return start.toString('latin1') === '\x93NUMPY';
}

/** A .npy or .npz file is held in memory. */
export function loadArrays(file: string, reading: Options): Named[] {
  if (Object.keys(reading).length > 0)
    throw new UsageError(`${Object.keys(reading)[0]} is not for a .npy or .npz file`);
  const loaded = np.load(file) as np.NDArray | Map<string, np.NDArray>;
  if (!(loaded instanceof Map)) return [columnsOfArray(file, loaded)];
  const arrays = [...loaded.values()];
  if (arrays.every(({ ndim, size }) => ndim === 1 && size === arrays[0].size)) return [[file, loaded]];
  return [...loaded].map(([name, array]) => columnsOfArray(`${file}, ${name}`, array));
}

function isPipe(file: string): boolean {
  const found = statSync(file);
  return !found.isFile() && !found.isDirectory();
}

function tableOfFiles(files: readonly string[], reading: Options, onProgress: OnProgress): Table {
  const title = files.length === 1 ? files[0] : `${files.length} files`;
  // A report reads its table twice.
  const sources = files.map((file) => (isPipe(file) ? readFileSync(file) : file));
  const source = sources.length === 1 ? sources[0] : sources;
  const session = new Session({ where: undefined, by: [], folds: [] }, { source }, reading, BATCH_VALUES);
  const next = (): Rows | undefined => {
    try {
      return session.read() as Rows | undefined;
    } catch (error) {
      throw files.some((name) => (error as Error).message.includes(name)) ? error : attribute(error, title);
    }
  };
  return {
    title,
    *scan(surveys) {
      session.restart(surveys ? { surveys } : {});
      for (let rows; (rows = next());) {
        yield [rows.batch as Batch, rows.isFirst];
        onProgress(rows.progress);
      }
    },
  };
}

function filtered(table: Table, filters: readonly Filter[]): Table {
  const keep = ({ columns }: Batch): Batch => {
    const named = [...columns].map(
      ([name, column]) =>
        [name, filters.some((filter) => filter.column === name) ? toPublic(column) : undefined] as const,
    );
    const kept = truePositions(toView(rowsWhere(filters, Object.fromEntries(named)), 'where'));
    return {
      rows: kept.size,
      columns: new Map(Array.from(columns, ([name, column]) => [name, rowsAt(column, kept)])),
    };
  };
  return {
    ...table,
    *scan(surveys) {
      for (const [batch, isFirst] of table.scan(surveys)) yield [keep(batch), isFirst];
    },
  };
}

export function readTables(
  files: readonly string[],
  reading: Options,
  filters: readonly Filter[],
  onProgress: OnProgress,
): Table[] {
  const ofColumns = ([title, columns]: Named): Table => ({
    title,
    *scan() {
      yield [toBatch(columns, new Map(Array.from(columns.keys(), (name) => [name, title])), title), true];
    },
  });
  const tables =
    files.length === 1 && holdsArrays(files[0])
      ? loadArrays(files[0], reading).map(ofColumns)
      : [tableOfFiles(files, reading, onProgress)];
  return filters.length > 0 ? tables.map((table) => filtered(table, filters)) : tables;
}
