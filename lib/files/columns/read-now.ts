// Reads one file on this thread.

import type { Options } from '../../args/options.js';
import { pathOf } from '../io/paths.js';
import { bufferedSource, readFrom, readFromBytes, withSource } from '../io/readers.js';
import { checkOptionsOf, findFormat } from './format.js';
import type { FoundTable } from './found.js';
import { readFile, readWhole, type Task } from './one-file.js';

export function readNow(file: unknown, options: Options, task: Task): FoundTable {
  const { isPart = false, maxBytes } = task.settings;
  return withSource(file, (given) => {
    // A pipe cannot be read twice, so it is held in memory.
    const source = given.size === Infinity ? bufferedSource(given, () => undefined) : given;
    const { format, isGzipped } = readFrom(source, findFormat(options, pathOf(file), !isPart));
    if (!isPart) checkOptionsOf(format, options);
    if (format === 'parquet' && isGzipped) {
      const whole = readFrom(source, readWhole(maxBytes));
      return readFromBytes(whole, readFile(format, whole.length, task));
    }
    return readFrom(source, readFile(format, source.size, task));
  });
}
