import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * Radians as degrees.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.rad2deg([Math.PI]); // => [180]
 * @see numpy.rad2deg
 */
export const rad2deg: UnaryUfunc<'rad2deg', 'sqrt'> = defineUnary('rad2deg', 'real');
