import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The logarithm to base 10.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.log10([1000, 1]); // => [3, 0]
 * @see numpy.log10
 */
export const log10: UnaryUfunc<'log10', 'sqrt'> = defineUnary('log10', 'real');
