import { defineExtreme } from '../../families/reductions.js';

/**
 * The greatest element, or NaN if there is one. -0 counts as less than 0.
 *
 * @param a The array.
 * @returns It has the array's dtype. A JS scalar if there is no `axis`, `keepdims` or `out`, and otherwise
 * an array.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If there is no `initial`, and there are no elements or `where` is given.
 * @example
 * np.max([3, 1, 2]); // => 3
 * @see numpy.max
 */
export const max = defineExtreme('max', { worst: 'min' }, 'maximum');
