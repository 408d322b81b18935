import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The inverse hyperbolic cosine of each value, or NaN below 1. It comes from the C library.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.arccosh([1, 0]); // => [0, NaN]
 * @see numpy.arccosh
 */
export const arccosh: UnaryUfunc<'arccosh', 'sqrt'> = defineUnary('arccosh', 'real');
