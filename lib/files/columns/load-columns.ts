import type { Description } from '../../../types/files.js';
import type { Options } from '../../args/options.js';
import type { Categorical } from '../../ndarray/categorical.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { View } from '../../view/view.js';
import { bufferedSource, readFrom, withSource, type Source } from '../io/readers.js';
import { readTable } from '../text/read/passes.js';
import { RecordTable } from '../text/read/record.js';
import { describeColumns, describeLayout } from '../text/sniff/description.js';
import { toColumnSettings, toPublic, toWantedColumns } from './options.js';
import { readParquet } from './parquet.js';

const PARQUET_SIGNATURE = 'PAR1';

function isParquet(source: Source): boolean {
  const start = Buffer.alloc(PARQUET_SIGNATURE.length + 1);
  source.readAt(start, 0);
  // The byte after it starts a header in Thrift, and is no letter of a column's name.
  return (
    start.toString('latin1').startsWith(PARQUET_SIGNATURE) &&
    start[4] < 0x20 &&
    !'\t\n\r'.includes(String.fromCharCode(start[4]))
  );
}

/** A pipe cannot be read twice, so it is held in memory. */
function withWholeSource<Result>(file: unknown, use: (source: Source) => Result): Result {
  return withSource(file, (given) =>
    use(given.size === Infinity ? bufferedSource(given, () => undefined) : given),
  );
}

/** In the file's order, which a record does not keep for names that are numbers. */
export function loadColumns(
  file: unknown,
  options: Options,
  onProgress?: (share: number) => void,
): [string, NDArray | Categorical][] {
  const settings = toColumnSettings(options);
  return withWholeSource(file, (source) => {
    if (isParquet(source))
      return toPublic(readParquet(source, toWantedColumns(options.columns), options, onProgress));
    const passes = readTable(settings, {
      size: source.size,
      makeTable: (chosen) => new RecordTable(chosen),
      collect(table, reader) {
        table.collect(reader);
      },
    });
    return toPublic(readFrom(source, passes, onProgress).take());
  });
}

/** The options that go into a description as they are, if JSON can hold them. */
function keptOptions({ missing, fillValue, maxBytes }: Options): Partial<Description> {
  const isSmall = typeof fillValue === 'bigint' && Number.isSafeInteger(Number(fillValue));
  const kept = {
    missing,
    fillValue: isSmall ? Number(fillValue) : fillValue,
    maxBytes: maxBytes === Infinity ? Number.MAX_SAFE_INTEGER : maxBytes,
  };
  return Object.fromEntries(
    Object.entries(kept).filter(([, value]) => value !== undefined && !Number.isNaN(value)),
  );
}

export function sniff(file: unknown, options: Options): Description {
  const settings = toColumnSettings(options);
  return withWholeSource(file, (source) => {
    if (isParquet(source)) {
      const columns = readParquet(source, toWantedColumns(options.columns), options);
      const types = columns.map(([name, values]) => [
        name,
        values instanceof View ? values.dtype.name : 'text',
      ]);
      const rows = settings.maxRows < Infinity && { maxRows: settings.maxRows };
      return {
        guess: false,
        ...keptOptions(options),
        ...rows,
        columns: Object.fromEntries(types) as Description['columns'],
      };
    }
    const layouts = new Map<RecordTable, ReturnType<typeof describeLayout>>();
    const passes = readTable(settings, {
      size: source.size,
      watchesHashes: true,
      makeTable: (chosen) => Object.assign(new RecordTable(chosen), { keepsValues: false }),
      collect(table, reader) {
        table.collect(reader);
        layouts.set(table, describeLayout(table, reader));
      },
    });
    const table = readFrom(source, passes);
    return { guess: false, ...layouts.get(table), ...keptOptions(options), ...describeColumns(table) };
  });
}
