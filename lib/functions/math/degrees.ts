import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * Another name for `rad2deg`.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.degrees([Math.PI]); // => [180]
 * @see numpy.degrees
 */
export const degrees: UnaryUfunc<'degrees', 'sqrt'> = defineUnary('rad2deg', 'real', 'degrees');
