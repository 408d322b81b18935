import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * Each value with all its bits flipped. For bool, its opposite.
 *
 * @param x The values.
 * @returns An array of the same dtype. JS scalars alone give a JS scalar.
 * @throws {TypeError} If the values are floats, or a cast breaks the rule `casting`.
 * @example
 * np.invert([0n, 5n]); // => [-1n, -6n]
 * @see numpy.invert
 */
export const invert: UnaryUfunc<'invert', 'same'> = defineUnary('invert', 'bitwise');
