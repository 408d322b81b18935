import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The least whole number that is not below each value.
 *
 * @param x The values.
 * @returns An array of the same dtype. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.ceil([1.2, -1.7]); // => [2, -1]
 * @see numpy.ceil
 */
export const ceil: UnaryUfunc<'ceil', 'same'> = defineUnary('ceil', 'arithmetic');
