// The key table, for the length of one call.

import { runRoutine } from '../../addon/routines.js';
import { KeyTable } from '../../compute/keys/key-table.js';
import type { Column, KeyColumns } from '../../compute/keys/row-keys.js';
import { allocate } from '../../memory/allocate.js';
import { INT64 } from '../../view/dtypes.js';
import type { View } from '../../view/view.js';

export function withKeyTable<Result>(use: (table: KeyTable) => Result): Result {
  const table = new KeyTable();
  try {
    return use(table);
  } finally {
    table.clear();
  }
}

export function keyColumnsOf(columns: readonly Column[]): KeyColumns {
  return new Map(columns.map((column, i) => [String(i), column]));
}

/** The first or the last row that has each number. */
export function endsOf(numbers: View, count: number, isLast: boolean): View {
  const rows = allocate([count], INT64);
  runRoutine('findEnds', isLast, 0, count, 0, numbers, rows);
  return rows;
}
