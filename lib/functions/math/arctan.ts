import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The angle in radians that has each tangent. It comes from the C library.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.arctan([0, 1]); // => [0, Math.PI / 4]
 * @see numpy.arctan
 */
export const arctan: UnaryUfunc<'arctan', 'sqrt'> = defineUnary('arctan', 'real');
