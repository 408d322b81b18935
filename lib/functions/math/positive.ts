import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * A copy of each value, as unary plus gives.
 *
 * @param x The values.
 * @returns An array of the same dtype. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @throws {TypeError} If the array is bool.
 * @example
 * np.positive([1, -2]); // => [1, -2]
 * @see numpy.positive
 */
export const positive: UnaryUfunc<'positive', 'same'> = defineUnary('positive', 'signed');
