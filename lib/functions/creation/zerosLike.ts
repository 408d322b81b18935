import { defineLike } from '../../families/creation.js';

/**
 * An array like another, of zeros.
 *
 * @param a The array whose shape and dtype are taken.
 * @param options.order `'C'` or `'F'`; `'K'` and `'A'` keep Fortran order if the array has it. Default:
 * `'K'`.
 * @returns A new array.
 * @throws {ValueError} If a length is negative.
 * @throws {RangeError} If there is not enough memory.
 * @example
 * np.zerosLike([5, 6]); // => [0, 0]
 * @see numpy.zeros_like
 */
export const zerosLike = defineLike('zerosLike', 0);
