import { defineSpread } from '../../families/reductions.js';

/**
 * The standard deviation of the elements that are not NaN.
 *
 * @param a The array.
 * @returns It is float32 for float32, and otherwise float64. A JS scalar if there is no `axis`, `keepdims`
 * or `out`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If both `ddof` and `correction` are given.
 * @throws {TypeError} If the array holds floats, and `dtype` or `out` does not.
 * @example
 * np.nanstd([1, NaN, 5]); // => 2
 * @see numpy.nanstd
 */
export const nanstd = defineSpread('nanstd', { takesRoot: true, skipsNan: true });
