import type { Scan } from '../../../types/functions.js';
import type { CumsumOptions } from '../../../types/options.js';
import { defineScan } from '../../families/scans.js';

/**
 * The running total along an axis, or through all elements in C order. Floats are added in sequence.
 *
 * @param a The array.
 * @returns An array with an entry for each element. Integers and bool widen to 64 bits.
 * @throws {AxisError} If the array has no such axis.
 * @throws {OverflowError} With `overflow: 'throw'`, if an integer total does not fit.
 * @example
 * np.cumsum([1, 2, 3]); // => [1, 3, 6]
 * np.cumsum([[1, 2], [3, 4]], { axis: 0 }); // => [[1, 2], [4, 6]]
 * @see numpy.cumsum
 */
export const cumsum: Scan<'cumsum', 'sum', CumsumOptions> = defineScan('cumsum', 'sum', { ufunc: 'add' });
