import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * Whether each first value is at most the second. Integers of any two dtypes are compared exactly.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns A bool array. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.lessEqual([1, 2, 3], 2); // => [true, true, false]
 * @see numpy.less_equal
 */
export const lessEqual: BinaryUfunc<'lessEqual', 'bool'> = defineBinary('lessEqual', 'comparison');
