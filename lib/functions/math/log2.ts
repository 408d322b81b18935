import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The logarithm to base 2.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.log2([8, 0.5]); // => [3, -1]
 * @see numpy.log2
 */
export const log2: UnaryUfunc<'log2', 'sqrt'> = defineUnary('log2', 'real');
