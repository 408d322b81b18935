import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * -1, 0 or 1 by the sign of each value, or NaN.
 *
 * @param x The values.
 * @returns An array of the same dtype. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.sign([-3, 0, 8]); // => [-1, 0, 1]
 * @see numpy.sign
 */
export const sign: UnaryUfunc<'sign', 'same'> = defineUnary('sign', 'signed');
