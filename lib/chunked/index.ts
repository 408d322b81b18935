export { open, type ChunkedArray, type OpenOptions } from './chunked-array.js';
export type { ComputeOptions, Progress } from './execute.js';
export type { Executor } from './task.js';
