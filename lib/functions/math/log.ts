import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The natural logarithm of each value, or NaN if it is negative.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.log([1, 0]); // => [0, -Infinity]
 * @see numpy.log
 */
export const log: UnaryUfunc<'log', 'sqrt'> = defineUnary('log', 'real');
