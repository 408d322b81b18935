import type { BinaryUfunc } from '../../../types/functions.js';
import { defineMirrored } from '../../families/ufuncs.js';

/**
 * Whether each first value is at least the second. Integers of any two dtypes are compared exactly.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns A bool array. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.greaterEqual([1, 2, 3], 2); // => [false, true, true]
 * @see numpy.greater_equal
 */
export const greaterEqual: BinaryUfunc<'greaterEqual', 'bool'> = defineMirrored('greaterEqual', 'lessEqual');
