import type { Scan } from '../../../types/functions.js';
import type { CumprodOptions } from '../../../types/options.js';
import { defineScan } from '../../families/scans.js';

/**
 * The running product, with NaN as one.
 *
 * @param a The array.
 * @returns An array with an entry for each element. Integers and bool widen to 64 bits.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.nancumprod([2, NaN, 3]); // => [2, 2, 6]
 * @see numpy.nancumprod
 */
export const nancumprod: Scan<'nancumprod', 'sum', CumprodOptions> = defineScan('nancumprod', 'prod', {
  skipsNan: true,
});
