import { defineFiller } from '../../families/creation.js';

/**
 * An array of ones.
 *
 * @param shape A length, or one for each axis.
 * @returns A new array.
 * @throws {ValueError} If a length is negative.
 * @throws {RangeError} If there is not enough memory.
 * @example
 * np.ones(2); // => [1, 1]
 * @see numpy.ones
 */
export const ones = defineFiller('ones', 1);
