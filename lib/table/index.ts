// Tables: plain records of 1-D columns of one length.

export type { Progress } from '../../types/files.js';
export type { Aggregated, AggregatorJson, FoldEntries, FoldEntry, TableInput } from '../../types/table.js';
export { aggregate } from './aggregate.js';
export { Aggregator } from './aggregator.js';
