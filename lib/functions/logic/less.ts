import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * Whether each first value is less than the second. Integers of any two dtypes are compared exactly.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns A bool array. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.less([1, 2, 3], 2); // => [true, false, false]
 * @see numpy.less
 */
export const less: BinaryUfunc<'less', 'bool'> = defineBinary('less', 'comparison');
