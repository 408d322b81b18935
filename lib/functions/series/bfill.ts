import { defineFill } from '../../families/series.js';

/**
 * A copy in which each NaN or NaT has become the first value after it.
 *
 * @param a The array, or a Categorical.
 * @returns An array of the same dtype.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.bfill([1, NaN, NaN, 4]); // => [1, 4, 4, 4]
 * @see pandas.Series.bfill
 */
export const bfill = defineFill('bfill');
