import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * Whether each value is NaN.
 *
 * @param x The values.
 * @returns A bool array. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.isnan([1, NaN]); // => [false, true]
 * @see numpy.isnan
 */
export const isnan: UnaryUfunc<'isnan', 'bool'> = defineUnary('isnan', 'classification');
