import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The greatest whole number that is not above each value.
 *
 * @param x The values.
 * @returns An array of the same dtype. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.floor([1.7, -1.2]); // => [1, -2]
 * @see numpy.floor
 */
export const floor: UnaryUfunc<'floor', 'same'> = defineUnary('floor', 'arithmetic');
