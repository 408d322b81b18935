import { defineFiller } from '../../families/creation.js';

/**
 * An array to be overwritten. Rely on nothing about its contents, though it never shows another array's
 * memory.
 *
 * @param shape A length, or one for each axis.
 * @returns A new array.
 * @throws {ValueError} If a length is negative.
 * @throws {RangeError} If there is not enough memory.
 * @example
 * np.empty(2).shape; // => [2]
 * @see numpy.empty
 */
export const empty = defineFiller('empty', 0);
