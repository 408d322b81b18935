import type { Options } from '../../args/options.js';
import { warn } from '../../base/warnings.js';
import type { Categorical } from '../../ndarray/categorical.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { bufferedSource, rangeReader, withSource, type Source } from '../io/readers.js';
import type { TableSettings } from '../text/settings.js';
import { TableReader } from '../text/table.js';
import { ColumnSet } from './column-sink.js';
import { toColumnSettings, toPublic, toWantedColumns } from './options.js';
import { readParquet } from './parquet.js';

const PARQUET_SIGNATURE = 'PAR1';

/** Up to here, starting again costs less than going on to find what else must change. */
const CHEAP_TO_REREAD = 1024 * 1024;

/** Reads the text again for as long as some column turns out to need what has been thrown away. */
function readText(
  source: Source,
  settings: TableSettings,
  set: ColumnSet,
  onProgress?: (share: number) => void,
): void {
  const warnings = new Map<string, string>();
  do {
    let bytes = 0;
    const reader = rangeReader(source, 0, Infinity);
    const read = (into: Uint8Array): number => {
      onProgress?.(Math.min(1, bytes / source.size));
      bytes += into.length;
      return reader.read(into);
    };
    const table = new TableReader(settings, set.makeSink, false, (code, message) =>
      warnings.set(message, code),
    );
    table.readAll(
      { size: source.size, read },
      () => !table.hasLayout || !set.isStale || bytes > CHEAP_TO_REREAD,
    );
  } while (set.isStale);
  for (const [message, code] of warnings) warn(code, message);
}

/** In the file's order, which a record does not keep for names that are numbers. */
export function loadColumns(
  file: unknown,
  options: Options,
  onProgress?: (share: number) => void,
): [string, NDArray | Categorical][] {
  const wanted = toWantedColumns(options.columns);
  const settings = toColumnSettings(options, wanted);
  return withSource(file, (given) => {
    // A pipe cannot be read twice.
    const source = given.size === Infinity ? bufferedSource(given, () => undefined) : given;
    const start = Buffer.alloc(PARQUET_SIGNATURE.length + 1);
    source.readAt(start, 0);
    // The byte after it starts a header in Thrift, and is no letter of a column's name.
    if (
      start.toString('latin1').startsWith(PARQUET_SIGNATURE) &&
      start[4] < 0x20 &&
      !'\t\n\r'.includes(String.fromCharCode(start[4]))
    )
      return toPublic(readParquet(source, wanted, options, onProgress));
    const set = new ColumnSet(wanted);
    readText(source, settings, set, onProgress);
    return toPublic(set.take());
  });
}
