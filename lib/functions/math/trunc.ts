import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * Each value without its fraction.
 *
 * @param x The values.
 * @returns An array of the same dtype. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.trunc([1.7, -1.7]); // => [1, -1]
 * @see numpy.trunc
 */
export const trunc: UnaryUfunc<'trunc', 'same'> = defineUnary('trunc', 'arithmetic');
