// Which JS values a dtype holds.

import type { Scalar } from '../../types/dtypes.js';
import { FLOAT32, Kind, type DTypeInfo } from './dtypes.js';

/** Whether a whole number lies in an integer dtype's range. */
export function fitsInteger(value: number | bigint, dtype: DTypeInfo): boolean {
  return value >= dtype.lowest && value < dtype.limit;
}

/** Whether storing it keeps it, but for a float's rounding. */
export function holdsExactly(dtype: DTypeInfo, value: Scalar): boolean {
  const number = Number(value);
  if (dtype.kind < Kind.Float)
    return Number.isInteger(number) && fitsInteger(typeof value === 'bigint' ? value : number, dtype);
  const stored = dtype === FLOAT32 ? Math.fround(number) : number;
  if (typeof value === 'bigint') return Number.isFinite(stored) && BigInt(stored) === value;
  return Number.isFinite(stored) === Number.isFinite(number) && (stored === 0) === (number === 0);
}
