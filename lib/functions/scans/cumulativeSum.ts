import type { Scan } from '../../../types/functions.js';
import type { CumsumOptions, IncludeInitial } from '../../../types/options.js';
import { defineScan } from '../../families/scans.js';

/**
 * A running total that never flattens, and can start with a zero.
 *
 * @param a The array.
 * @param options.axis The axis to run along. Default: the only one.
 * @returns An array with an entry for each element. Integers and bool widen to 64 bits.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If the array has several axes and `axis` is not given.
 * @throws {OverflowError} With `overflow: 'throw'`, if an integer total does not fit.
 * @example
 * np.cumulativeSum([1, 2], { includeInitial: true }); // => [0, 1, 3]
 * @see numpy.cumulative_sum
 */
export const cumulativeSum: Scan<'cumulativeSum', 'sum', CumsumOptions & IncludeInitial> = defineScan(
  'cumulativeSum',
  'sum',
  { needsAxis: true },
);
