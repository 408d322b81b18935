import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The cube root of each value. It comes from the C library.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.cbrt([27, -8]); // => [3, -2]
 * @see numpy.cbrt
 */
export const cbrt: UnaryUfunc<'cbrt', 'sqrt'> = defineUnary('cbrt', 'real');
