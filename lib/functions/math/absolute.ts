import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * Another name for `abs`.
 *
 * @param x The values.
 * @returns An array of the same dtype. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.absolute([-3, 2]); // => [3, 2]
 * @see numpy.absolute
 */
export const absolute: UnaryUfunc<'absolute', 'same'> = defineUnary('abs', 'arithmetic', 'absolute');
