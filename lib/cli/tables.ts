// Any file that we read, as named columns.

import { closeSync, openSync, readSync, statSync } from 'node:fs';
import * as np from '../index.js';

import { attribute } from '../base/errors.js';
import { formats } from '../files/load-formats.js';
import { UsageError } from './arguments.js';

export type Column = np.NDArray | np.Categorical;

export interface Table {
  readonly title: string;
  readonly rows: number;
  readonly columns: ReadonlyMap<string, Column>;
}

/** The columns of a wider array are hardly fields of a record. */
const MOST_COLUMNS = 64;

function tableOfArray(title: string, array: np.NDArray): Table {
  const shaped = `${title}, shape [${array.shape.join(', ')}]`;
  if (array.ndim !== 2 || array.shape[1] > MOST_COLUMNS)
    return { title: shaped, rows: array.size, columns: new Map([['all elements', array.ravel()]]) };
  return {
    title: shaped,
    rows: array.shape[0],
    columns: new Map(Array.from({ length: array.shape[1] }, (_, i) => [String(i), array.slice(':', i)])),
  };
}

function holdsArrays(file: string): boolean {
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

export function readTables(
  file: string | readonly string[],
  reading: Readonly<Record<string, unknown>>,
  onProgress: (share: number) => void,
): Table[] {
  if (typeof file !== 'string' || !holdsArrays(file)) {
    const title = typeof file === 'string' ? file : `${file.length} files`;
    try {
      const columns = new Map(formats().loadColumns(file, reading, onProgress));
      return [{ title, rows: [...columns.values()].at(0)?.size ?? 0, columns }];
    } catch (error) {
      throw [file].flat().some((name) => (error as Error).message.includes(name))
        ? error
        : attribute(error, title);
    }
  }
  if (Object.keys(reading).length > 0)
    throw new UsageError(`${Object.keys(reading)[0]} is not for a .npy or .npz file`);
  const loaded = np.load(file) as np.NDArray | Map<string, np.NDArray>;
  if (!(loaded instanceof Map)) return [tableOfArray(file, loaded)];
  const arrays = [...loaded.values()];
  const rows = arrays.at(0)?.size ?? 0;
  if (arrays.every(({ ndim, size }) => ndim === 1 && size === rows))
    return [{ title: file, rows, columns: loaded }];
  return [...loaded].map(([name, array]) => tableOfArray(`${file}, ${name}`, array));
}
