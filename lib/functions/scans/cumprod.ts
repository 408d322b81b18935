import type { Scan } from '../../../types/functions.js';
import type { CumprodOptions } from '../../../types/options.js';
import { defineScan } from '../../families/scans.js';

/**
 * The running product.
 *
 * @param a The array.
 * @returns An array with an entry for each element. Integers and bool widen to 64 bits.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.cumprod([1, 2, 3]); // => [1, 2, 6]
 * @see numpy.cumprod
 */
export const cumprod: Scan<'cumprod', 'sum', CumprodOptions> = defineScan('cumprod', 'prod', {
  ufunc: 'multiply',
});
