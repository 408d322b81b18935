// Which JS values a dtype holds.

import type { Scalar } from '../../types/dtypes.js';
import { FLOAT16, FLOAT32, Kind, type DTypeInfo } from './dtypes.js';
import { fromHalfBits, toHalfBits } from './half.js';

/** Whether a whole number lies in an integer dtype's range. */
export function fitsInteger(value: number | bigint, dtype: DTypeInfo): boolean {
  return value >= dtype.lowest && value < dtype.limit;
}

export function roundedTo(dtype: DTypeInfo, value: number): number {
  if (dtype === FLOAT16) return fromHalfBits(toHalfBits(value));
  return dtype === FLOAT32 ? Math.fround(value) : value;
}

/** Whether storing it keeps it, but for a float's rounding. */
export function holdsExactly(dtype: DTypeInfo, value: Scalar): boolean {
  const number = Number(value);
  if (dtype.kind < Kind.Float)
    return Number.isInteger(number) && fitsInteger(typeof value === 'bigint' ? value : number, dtype);
  const stored = roundedTo(dtype, number);
  if (typeof value === 'bigint') return Number.isFinite(stored) && BigInt(stored) === value;
  return Number.isFinite(stored) === Number.isFinite(number) && (stored === 0) === (number === 0);
}

export interface FloatLimits {
  readonly bits: number;
  /** The gap between 1 and the next value. */
  readonly eps: number;
  readonly max: number;
  readonly min: number;
  /** The least normal value above zero, under both of NumPy's names. */
  readonly tiny: number;
  readonly smallestNormal: number;
  readonly smallestSubnormal: number;
  /** The decimal digits that it keeps. */
  readonly precision: number;
}

export function floatLimits({ bytes }: DTypeInfo): FloatLimits {
  const [digits, exponent] = bytes === 8 ? [52, 1023] : bytes === 4 ? [23, 127] : [10, 15];
  const [eps, tiny] = [2 ** -digits, 2 ** (1 - exponent)];
  const max = (2 - eps) * 2 ** exponent;
  return {
    bits: 8 * bytes,
    eps,
    max,
    min: -max,
    tiny,
    smallestNormal: tiny,
    smallestSubnormal: tiny * eps,
    precision: Math.floor(-Math.log10(eps)),
  };
}
