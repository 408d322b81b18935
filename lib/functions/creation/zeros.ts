import { defineFiller } from '../../families/creation.js';

/**
 * An array of zeros.
 *
 * @param shape A length, or one for each axis.
 * @returns A new array.
 * @throws {ValueError} If a length is negative.
 * @throws {RangeError} If there is not enough memory.
 * @example
 * np.zeros(2); // => [0, 0]
 * @see numpy.zeros
 */
export const zeros = defineFiller('zeros', 0);
