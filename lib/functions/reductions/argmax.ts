import { definePosition } from '../../families/reductions.js';

/**
 * The position of the first greatest element, or of the first NaN. With no axis it counts in C order.
 *
 * @param a The array.
 * @returns A lone position is a number, and an array of them is int64. A JS scalar if there is no `axis`,
 * `keepdims` or `out`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If there are no elements.
 * @example
 * np.argmax([3, 1, 2]); // => 0
 * @see numpy.argmax
 */
export const argmax = definePosition('argmax', { nanForm: 'nanargmax' });
