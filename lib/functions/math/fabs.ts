import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The size of each value, as a float.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.fabs([1n, -2n]); // => [1, 2]
 * @see numpy.fabs
 */
export const fabs: UnaryUfunc<'fabs', 'sqrt'> = defineUnary('abs', 'real', 'fabs');
