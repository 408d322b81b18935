import type { BinaryUfunc } from '../../../types/functions.js';
import { defineMirrored } from '../../families/ufuncs.js';

/**
 * Whether each first value is greater than the second. Integers of any two dtypes are compared exactly.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns A bool array. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.greater([1, 2, 3], 2); // => [false, false, true]
 * @see numpy.greater
 */
export const greater: BinaryUfunc<'greater', 'bool'> = defineMirrored('greater', 'less');
