import { defineFill } from '../../families/series.js';

/**
 * A copy in which each NaN or NaT has become the last value before it.
 *
 * @param a The array, or a Categorical.
 * @returns An array of the same dtype.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.ffill([1, NaN, NaN, 4]); // => [1, 1, 1, 4]
 * @see pandas.Series.ffill
 */
export const ffill = defineFill('ffill');
