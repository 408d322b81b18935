// Buckets of floats that share a sign, an exponent and the first `bits` of their fraction. Their numbers ascend
// with their values, and the middle of each is within 2 ** -(bits + 1) of all that it holds.

import * as np from '../index.js';

const FRACTION_BITS = 52;
const LEAST_NORMAL = 2 ** -1022;
/** Subnormal values are scaled by 2 to this power, so that their buckets are as fine as the others. */
const SCALE = 64;

export function bitsFor(relativeError: number): number {
  return Math.max(0, Math.ceil(Math.log2(1 / relativeError)) - 1);
}

/** For packed values, none of which is NaN. Zero has the bucket 0. */
export function bucketsOf(values: np.NDArray<'float64'>, bits: number): np.NDArray<'float64'> {
  const leading = (sizes: np.NDArray<'float64'>): np.NDArray<'float64'> =>
    np
      .frombuffer(sizes.toTypedArray(), { dtype: 'int64' })
      .rightShift(FRACTION_BITS - bits)
      .astype('float64');
  const sizes = values.abs();
  const ordinary = leading(sizes).add(SCALE * 2 ** bits);
  const isTiny = sizes.less(LEAST_NORMAL);
  return (
    np.any(isTiny) ? np.where(isTiny, leading(sizes.multiply(2 ** SCALE)), ordinary) : ordinary
  ).multiply(values.sign());
}

export function middlesOf(buckets: np.NDArray<'float64'>, bits: number): np.NDArray<'float64'> {
  const numbers = buckets.abs();
  const exponents = numbers.floorDivide(2 ** bits).subtract(SCALE + 1023);
  const fractions = numbers.mod(2 ** bits).add(2 ** bits);
  // A bucket that is no wider than the step between subnormal values holds only its lower end.
  const middles = fractions.add(np.where(exponents.greater(bits - 1074), 0.5, 0)).divide(2 ** bits);
  return middles.multiply(exponents.exp2()).multiply(buckets.sign());
}
