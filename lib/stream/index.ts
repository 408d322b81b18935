// Arrays in batches of rows, for Node's streams.

export type { Progress } from '../../types/files.js';
export type { BatchStream, StreamOptions, StreamSource } from './options.js';
export { readColumns, type ReadColumnsOptions, type RecordStream } from './read-columns.js';
export { readCsv, type CsvStream, type ReadCsvOptions } from './read-csv.js';
export { readNpy, type ReadNpyOptions } from './read-npy.js';
export { RunningStats, type RunningStatsJson, type RunningStatsOptions } from './running-stats.js';
export { cumsum, nancumsum, type CumsumStreamOptions } from './running-total.js';
export { writeNpy, type WriteNpyOptions } from './write-npy.js';
export type { RecordOptions } from './records.js';
export { rolling, type RollingOptions } from './rolling.js';
export {
  RunningQuantiles,
  type RunningQuantilesJson,
  type RunningQuantilesOptions,
} from './running-quantiles.js';
