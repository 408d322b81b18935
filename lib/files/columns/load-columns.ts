import type { Options } from '../../args/options.js';
import type { Categorical } from '../../ndarray/categorical.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { runNow } from '../io/steps.js';
import { listFiles } from '../many/listing.js';
import { readMany } from '../many/load.js';
import type { Description } from '../../../types/files.js';
import { describeTable } from './description.js';
import type { FoundTable } from './found.js';
import { toColumnSettings, toPublic } from './options.js';
import { readNow } from './read-now.js';

function read(source: unknown, options: Options, keepsValues: boolean): FoundTable {
  const task = { settings: toColumnSettings(options), keepsValues };
  try {
    if (!Array.isArray(source) && options.fileColumn === undefined) return readNow(source, options, task);
  } catch (error) {
    // Asking first would cost a small file a tenth of its time.
    if ((error as NodeJS.ErrnoException).code !== 'EISDIR') throw error;
  }
  return readMany(runNow(listFiles(source, options)), options, task);
}

/** In the file's order, which a record does not keep for names that are numbers. */
export function loadColumns(source: unknown, options: Options): [string, NDArray | Categorical][] {
  return toPublic(read(source, options, true));
}

export function sniff(source: unknown, options: Options): Description {
  return describeTable(read(source, options, false), options);
}
