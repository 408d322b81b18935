import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * `log(1 + x)`, with full precision near zero.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.log1p([0, 1e-20]); // => [0, 1e-20]
 * @see numpy.log1p
 */
export const log1p: UnaryUfunc<'log1p', 'sqrt'> = defineUnary('log1p', 'real');
