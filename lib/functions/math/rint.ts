import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The nearest whole number to each value. A half goes to the even one.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.rint([1.5, 2.5, 2.6]); // => [2, 2, 3]
 * @see numpy.rint
 */
export const rint: UnaryUfunc<'rint', 'sqrt'> = defineUnary('rint', 'real');
