import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The hyperbolic cosine of each value. It comes from the C library.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.cosh([0]); // => [1]
 * @see numpy.cosh
 */
export const cosh: UnaryUfunc<'cosh', 'sqrt'> = defineUnary('cosh', 'real');
