import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * Each value times itself. Integers wrap.
 *
 * @param x The values.
 * @returns An array of the same dtype. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.square([3, -0.5]); // => [9, 0.25]
 * @see numpy.square
 */
export const square: UnaryUfunc<'square', 'counting'> = defineUnary('square', 'counting');
