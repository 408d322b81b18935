import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The size of each value. The most negative integer stays as it is.
 *
 * @param x The values.
 * @returns An array of the same dtype. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.abs([1, -2]); // => [1, 2]
 * @see numpy.abs
 */
export const abs: UnaryUfunc<'abs', 'same'> = defineUnary('abs', 'arithmetic');
