export type { ClusterOptions, Connection } from './connection.js';
export { createExecutor } from './executor.js';
export { startWorker, type RunningWorker, type WorkerOptions } from './worker.js';
