// Some of a table's rows, by position or by mask.

import type { ColumnNamesCall, MaskCall, SliceCall, TakeCall } from '../../../types/verbs.js';
import { toBoolView, toView } from '../../args/operands.js';
import { toDimension } from '../../args/options.js';
import { expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { toIndices, truePositions } from '../../compute/indexing/indices.js';
import { BOOL } from '../../view/dtypes.js';
import { toEntries } from '../batch.js';
import { asArray, named, Table, typeName } from './columns.js';
import { defineVerb } from './define-verb.js';

/** The rows at these positions, in that order. A negative one counts from the end. */
export const take: TakeCall<'now'> = defineVerb(
  { name: 'take', args: ['t', 'indices'] },
  (t: unknown, given: unknown) => {
    const [table, indices] = [Table.from(t), toView(given, 'indices')];
    if (indices.dtype === BOOL) throw typeError(expected('indices', 'positions', 'bools, which mask takes'));
    if (indices.shape.length !== 1)
      throw new ValueError(expected('indices', 'one axis', `shape ${formatShape(indices.shape)}`));
    return table.take(toIndices(indices, 'indices')).toRecord();
  },
);

/** The rows where `keep` is true. It is a bool array, or the name of a bool column. */
export const mask: MaskCall<'now'> = defineVerb(
  { name: 'mask', args: ['t', 'keep'] },
  (t: unknown, given: unknown) => {
    const table = Table.from(t);
    const keep = typeof given === 'string' ? asArray(table.get(given, 'keep')) : toBoolView(given, 'keep');
    if (keep.dtype !== BOOL)
      throw typeError(
        expected('keep', 'a bool column', `${named(given as string)}, which is ${typeName(keep)}`),
      );
    if (keep.shape.length !== 1 || keep.size !== table.rows)
      throw new ValueError(
        expected('keep', `a bool for each of ${table.rows} rows`, `shape ${formatShape(keep.shape)}`),
      );
    return table.take(truePositions(keep)).toRecord();
  },
);

function toBound(given: unknown, argument: string, rows: number, absent: number): number {
  const bound = given === undefined ? absent : given === Infinity ? rows : toDimension(given, argument);
  return Math.max(0, Math.min(bound < 0 ? bound + rows : bound, rows));
}

/** The rows from `start` up to `stop`, which count as they do for a JS array. They share the table's memory. */
export const slice: SliceCall = defineVerb(
  { name: 'slice', args: ['t'], optional: 2 },
  (t: unknown, from: unknown, to: unknown) => {
    const table = Table.from(t);
    const [start, stop] = [
      toBound(from, 'start', table.rows, 0),
      toBound(to, 'stop', table.rows, table.rows),
    ];
    return table.slice(start, Math.max(0, stop - start)).toRecord();
  },
);

/** In the order that the file or the call gave them. `Object.keys` would put a name such as `2024` first. */
export const columnNames: ColumnNamesCall = defineVerb({ name: 'columnNames', args: ['t'] }, (t: unknown) => [
  ...toEntries(t, 't').keys(),
]);
