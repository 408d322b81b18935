// Tables: plain records of 1-D columns of one length.

export type { Progress } from '../../types/files.js';
export type { Aggregated, AggregatorJson, FoldEntries, FoldEntry, TableInput } from '../../types/table.js';
export type { Column, Labels, TextColumn } from '../../types/columns.js';
export type { Pivoted, Row, Summary, Table } from '../../types/verbs.js';
export { aggregate } from './aggregate.js';
export { Aggregator } from './aggregator.js';
export { concatenate } from './verbs/concatenate.js';
export { describe } from './verbs/describe.js';
export { distinct } from './verbs/distinct.js';
export { format } from './verbs/format.js';
export { fromRows } from './verbs/from-rows.js';
export { lookup } from './verbs/lookup.js';
export { columnNames, mask, slice, take } from './verbs/picking.js';
export { pivot } from './verbs/pivot.js';
export { sortBy } from './verbs/sort-by.js';
export { toRows } from './verbs/to-rows.js';
