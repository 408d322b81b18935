import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * e to the power of each value.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.exp([0, -Infinity]); // => [1, 0]
 * @see numpy.exp
 */
export const exp: UnaryUfunc<'exp', 'sqrt'> = defineUnary('exp', 'real');
