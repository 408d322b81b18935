import type { Scan } from '../../../types/functions.js';
import type { CumprodOptions, IncludeInitial } from '../../../types/options.js';
import { defineScan } from '../../families/scans.js';

/**
 * A running product that never flattens, and can start with a one.
 *
 * @param a The array.
 * @param options.axis The axis to run along. Default: the only one.
 * @returns An array with an entry for each element. Integers and bool widen to 64 bits.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If the array has several axes and `axis` is not given.
 * @example
 * np.cumulativeProd([2, 3], { includeInitial: true }); // => [1, 2, 6]
 * @see numpy.cumulative_prod
 */
export const cumulativeProd: Scan<'cumulativeProd', 'sum', CumprodOptions & IncludeInitial> = defineScan(
  'cumulativeProd',
  'prod',
  { needsAxis: true },
);
