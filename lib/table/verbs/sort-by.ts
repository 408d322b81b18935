import type { SortByCall } from '../../../types/verbs.js';
import { toFlag, type Options } from '../../args/options.js';
import { expected, ValueError } from '../../base/errors.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { missingCodeOf } from '../../compute/keys/key.js';
import { packedColumns } from '../../compute/keys/packing.js';
import { orderIfUnsorted, sortable } from '../../compute/ordering/sorting.js';
import { asHeld } from '../../memory/coded.js';
import { mapped, ticksOf } from '../../memory/mapping.js';
import { BOOL, computedAs, INT32, INT64, isTime, Kind, OBJECT } from '../../view/dtypes.js';
import { View } from '../../view/view.js';
import { asKey, Table, toNames, type Values } from './columns.js';
import { defineVerb } from './define-verb.js';

/** Numbers that ascend as the rows are to, with the gaps last. */
function ranksOf(values: Values, name: string, descending: boolean): View {
  if (values instanceof View && values.dtype !== OBJECT) {
    const { dtype } = values;
    if (!descending) return sortable(values);
    if (dtype.kind === Kind.Float) return mapped('negative', computedAs(dtype), values);
    // NaT is the lowest integer, and so its inverse is the highest.
    return mapped(dtype === BOOL ? 'logicalNot' : 'invert', isTime(dtype) ? INT64 : dtype, ticksOf(values));
  }
  const key = asKey(values, name);
  const [codes, missing] = [asHeld(key.codes), missingCodeOf(key)];
  const ranks = descending ? mapped('subtract', INT32, key.count - 1, codes) : codes;
  if (missing === undefined || missing === (descending ? 0 : key.count - 1)) return ranks;
  return mapped('select', INT32, mapped('equal', INT32, codes, missing), key.count, ranks);
}

/** The positions that sort rows by several columns, of which the first decides first. Undefined if they are in order. */
function orderBy(columns: readonly View[]): View | undefined {
  return packedColumns(columns).reduceRight((order: View | undefined, column) => {
    const next = orderIfUnsorted(order ? takeAlong(column, order) : column);
    return order && next ? takeAlong(order, next) : (order ?? next);
  }, undefined);
}

function toDirections(given: unknown, count: number): boolean[] {
  if (!Array.isArray(given)) return new Array<boolean>(count).fill(toFlag(given, 'descending'));
  if (given.length === count) return Array.from(given, (flag) => toFlag(flag, 'descending'));
  throw new ValueError(expected('descending', `a bool for each of ${count} names`, String(given.length)));
}

/** The rows in order of one column, or of several. Ties keep their order, and gaps go last in either direction. */
export const sortBy: SortByCall<'now'> = defineVerb(
  { name: 'sortBy', args: ['t', 'names'], options: ['descending'] },
  (t: unknown, given: unknown, options: Options) => {
    const [table, names] = [Table.from(t), toNames(given, 'names')];
    const descending = toDirections(options.descending, names.length);
    const order = orderBy(names.map((name, i) => ranksOf(table.get(name, 'names'), name, descending[i])));
    return (order ? table.take(order) : table.copy()).toRecord();
  },
);
