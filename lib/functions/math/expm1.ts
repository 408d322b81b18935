import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * `exp(x) - 1`, with full precision near zero.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.expm1([0, 1e-20]); // => [0, 1e-20]
 * @see numpy.expm1
 */
export const expm1: UnaryUfunc<'expm1', 'sqrt'> = defineUnary('expm1', 'real');
