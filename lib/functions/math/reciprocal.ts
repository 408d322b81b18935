import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * One over each value. For integers that is cut toward zero, and 0 gives 0.
 *
 * @param x The values.
 * @returns An array of the same dtype. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.reciprocal([4, 0]); // => [0.25, Infinity]
 * @see numpy.reciprocal
 */
export const reciprocal: UnaryUfunc<'reciprocal', 'counting'> = defineUnary('reciprocal', 'counting');
