import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * Another name for `deg2rad`.
 *
 * @param x The values.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.radians([180]); // => [Math.PI]
 * @see numpy.radians
 */
export const radians: UnaryUfunc<'radians', 'sqrt'> = defineUnary('deg2rad', 'real', 'radians');
