import type { FormatCall } from '../../../types/verbs.js';
import { toCount, toLimit, type Options } from '../../args/options.js';
import { checkRoomForStrings } from '../../base/heap.js';
import { describe } from '../../base/errors.js';
import { progression } from '../../compute/indexing/indices.js';
import { joinAlong } from '../../compute/indexing/join.js';
import { listOf } from '../../compute/listing/lists.js';
import { Kind } from '../../view/dtypes.js';
import type { View } from '../../view/view.js';
import { asArray, dtypeOf, Table } from './columns.js';
import { defineVerb } from './define-verb.js';
import { aligned, cellOf, counted } from './terminal.js';

/** A total keeps its cents, however large it is. */
function rounded(value: number, digits: number): number {
  if (Number.isInteger(value) || !Number.isFinite(value)) return value;
  return Number(Math.abs(value) >= 10 ** (digits - 2) ? value.toFixed(2) : value.toPrecision(digits));
}

function cellsOf(values: View, digits: number): string[] {
  const { kind, unit = '', bytes } = values.dtype;
  const word = (value: unknown): string | null => {
    if (value === null || Number.isNaN(value)) return null;
    if (typeof value === 'number') return String(rounded(value, Math.min(digits, bytes < 8 ? 7 : 17)));
    if (typeof value === 'bigint') return `${value}${unit}`;
    return typeof value === 'string' ? value : describe(value);
  };
  return listOf(values, kind === Kind.Datetime).map((value) => cellOf(word(value)));
}

/** Aligned text for a terminal, with a line for the names and one for each row. Control codes are shown as escapes. */
export const format: FormatCall = defineVerb(
  { name: 'format', args: ['t'], options: ['maxRows', 'digits'] },
  (t: unknown, options: Options) => {
    const table = Table.from(t);
    const count = Math.min(table.rows, toLimit(options.maxRows ?? 20, 'maxRows'));
    const [digits, head] = [toCount(options.digits ?? 6, 'digits', 1), Math.ceil(count / 2)];
    checkRoomForStrings(count * table.columns.size, 20 * count * table.columns.size);
    const shown = table.take(
      joinAlong([progression(0, head), progression(table.rows - count + head, count - head)], 0),
    );
    const lists = Array.from(shown.columns, ([name, values]) => {
      const cells = cellsOf(asArray(values), digits);
      return [cellOf(name), ...(count < table.rows ? cells.toSpliced(head, 0, '…') : cells)];
    });
    const kinds = Array.from(table.columns.values(), (values) => dtypeOf(values).kind);
    const lines = aligned(
      lists.at(0)?.map((_, row) => lists.map((list) => list[row])) ?? [],
      (column) => kinds[column] === Kind.Object || kinds[column] === Kind.Datetime,
    );
    return [...lines, ...(count < table.rows ? [counted(table.rows, 'row')] : [])].join('\n');
  },
);
