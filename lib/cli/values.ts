// Columns as values that JSON holds.

import * as np from '../index.js';

import type { PublicColumn } from '../table/batch.js';

/** Times are ISO text. Infinities, and whole numbers that a double would round, are text too. */
export type Value = number | string | boolean | null;

export function valuesOf(column: PublicColumn): Value[] {
  if (column instanceof np.NDArray && column.dtype.startsWith('datetime')) return column.toJSON() as Value[];
  return (column.tolist() as (Value | bigint)[]).map((value) => {
    if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    if (typeof value !== 'number' || Number.isFinite(value)) return value;
    return Number.isNaN(value) ? null : String(value);
  });
}
