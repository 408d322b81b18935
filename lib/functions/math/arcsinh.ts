import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The inverse hyperbolic sine of each value. It comes from the C library.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.arcsinh([0]); // => [0]
 * @see numpy.arcsinh
 */
export const arcsinh: UnaryUfunc<'arcsinh', 'sqrt'> = defineUnary('arcsinh', 'real');
