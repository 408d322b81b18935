import { defineLike } from '../../families/creation.js';

/**
 * An array like another, to be overwritten. Rely on nothing about its contents, though it never shows
 * another array's memory.
 *
 * @param a The array whose shape and dtype are taken.
 * @param options.order `'C'` or `'F'`; `'K'` and `'A'` keep Fortran order if the array has it. Default:
 * `'K'`.
 * @returns A new array.
 * @throws {ValueError} If a length is negative.
 * @throws {RangeError} If there is not enough memory.
 * @example
 * np.emptyLike([5, 6]).shape; // => [2]
 * @see numpy.empty_like
 */
export const emptyLike = defineLike('emptyLike', 0);
