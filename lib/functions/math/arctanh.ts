import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The inverse hyperbolic tangent of each value, or NaN beyond -1 and 1. It comes from the C library.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.arctanh([0, 1]); // => [0, Infinity]
 * @see numpy.arctanh
 */
export const arctanh: UnaryUfunc<'arctanh', 'sqrt'> = defineUnary('arctanh', 'real');
