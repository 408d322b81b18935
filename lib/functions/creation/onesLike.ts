import { defineLike } from '../../families/creation.js';

/**
 * An array like another, of ones.
 *
 * @param a The array whose shape and dtype are taken.
 * @param options.order `'C'` or `'F'`; `'K'` and `'A'` keep Fortran order if the array has it. Default:
 * `'K'`.
 * @returns A new array.
 * @throws {ValueError} If a length is negative.
 * @throws {RangeError} If there is not enough memory.
 * @example
 * np.onesLike([5, 6]); // => [1, 1]
 * @see numpy.ones_like
 */
export const onesLike = defineLike('onesLike', 1);
