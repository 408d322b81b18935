import { defineExtreme } from '../../families/reductions.js';

/**
 * The greatest element that is not NaN, or NaN if all are.
 *
 * @param a The array.
 * @returns It has the array's dtype. A JS scalar if there is no `axis`, `keepdims` or `out`, and otherwise
 * an array.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If there is no `initial`, and there are no elements or `where` is given.
 * @example
 * np.nanmax([3, NaN, 1]); // => 3
 * @see numpy.nanmax
 */
export const nanmax = defineExtreme('nanmax', { worst: 'min', skipsNan: true });
