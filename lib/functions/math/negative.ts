import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * Each value with its sign changed.
 *
 * @param x The values.
 * @returns An array of the same dtype. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @throws {TypeError} If the array is bool.
 * @example
 * np.negative([1, -2]); // => [-1, 2]
 * @see numpy.negative
 */
export const negative: UnaryUfunc<'negative', 'same'> = defineUnary('negative', 'signed');
