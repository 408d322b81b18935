import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The hyperbolic tangent of each value.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.tanh([0, 50]); // => [0, 1]
 * @see numpy.tanh
 */
export const tanh: UnaryUfunc<'tanh', 'sqrt'> = defineUnary('tanh', 'real');
