import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * 2 to the power of each value.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.exp2([3, -1]); // => [8, 0.5]
 * @see numpy.exp2
 */
export const exp2: UnaryUfunc<'exp2', 'sqrt'> = defineUnary('exp2', 'real');
