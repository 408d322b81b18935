import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The sine of each angle, in radians.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.sin([0, Math.PI / 2]); // => [0, 1]
 * @see numpy.sin
 */
export const sin: UnaryUfunc<'sin', 'sqrt'> = defineUnary('sin', 'real');
