import { definePosition } from '../../families/reductions.js';

/**
 * The position of the first greatest element that is not NaN.
 *
 * @param a The array.
 * @returns A lone position is a number, and an array of them is int64. A JS scalar if there is no `axis`,
 * `keepdims` or `out`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If a lane is empty or all NaN.
 * @example
 * np.nanargmax([NaN, 3, 1]); // => 1
 * @see numpy.nanargmax
 */
export const nanargmax = definePosition('nanargmax', { skipsNan: true });
