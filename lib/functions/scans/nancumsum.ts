import type { Scan } from '../../../types/functions.js';
import type { CumsumOptions } from '../../../types/options.js';
import { defineScan } from '../../families/scans.js';

/**
 * The running total, with NaN as zero.
 *
 * @param a The array.
 * @returns An array with an entry for each element. Integers and bool widen to 64 bits.
 * @throws {AxisError} If the array has no such axis.
 * @throws {OverflowError} With `overflow: 'throw'`, if an integer total does not fit.
 * @example
 * np.nancumsum([1, NaN, 3]); // => [1, 1, 4]
 * @see numpy.nancumsum
 */
export const nancumsum: Scan<'nancumsum', 'sum', CumsumOptions> = defineScan('nancumsum', 'sum', {
  skipsNan: true,
});
