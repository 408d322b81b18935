import type { DistinctCall } from '../../../types/verbs.js';
import * as engine from '../../addon/engine.js';
import { toChoice, type Options } from '../../args/options.js';
import { truePositions } from '../../compute/indexing/indices.js';
import { packedColumns } from '../../compute/keys/packing.js';
import { allocateZeros } from '../../memory/allocate.js';
import { asHeld } from '../../memory/coded.js';
import { BOOL, OBJECT } from '../../view/dtypes.js';
import { View } from '../../view/view.js';
import { asKey, Table, toNames } from './columns.js';
import { defineVerb } from './define-verb.js';
import { endsOf, keyColumnsOf, withKeyTable } from './numbering.js';

/** A wider key is numbered in rounds, so that the key table stays small. */
const MOST_COLUMNS = 8;

function numbered(columns: readonly View[]): [numbers: View, count: number] {
  let left = columns;
  for (;;) {
    const round = keyColumnsOf(left.slice(0, MOST_COLUMNS));
    const [numbers, count] = withKeyTable((keys) => [keys.numberRows(round), keys.count] as const);
    if (left.length <= MOST_COLUMNS || count === numbers.size) return [numbers, count];
    left = [numbers, ...left.slice(MOST_COLUMNS)];
  }
}

function ascending(positions: View, rows: number): View {
  const flags = allocateZeros([rows], BOOL);
  engine.mark(flags, positions);
  return truePositions(flags);
}

/** One row for each key, in the rows' order. With no names, the key is the whole row. Gaps are equal to each other. */
export const distinct: DistinctCall<'now'> = defineVerb(
  { name: 'distinct', args: ['t', 'names'], omissible: 1, options: ['keep'] },
  (t: unknown, given: unknown, options: Options) => {
    const table = Table.from(t);
    const names = given === undefined ? [...table.columns.keys()] : toNames(given, 'names');
    const isLast = toChoice(options.keep, 'keep', ['first', 'last']) === 'last';
    const columns = names.map((name) => {
      const values = table.get(name, 'names');
      return values instanceof View && values.dtype !== OBJECT ? values : asHeld(asKey(values, name).codes);
    });
    if (columns.length === 0) return {};
    const ends = endsOf(...numbered(packedColumns(columns)), isLast);
    return table.take(isLast ? ascending(ends, table.rows) : ends).toRecord();
  },
);
