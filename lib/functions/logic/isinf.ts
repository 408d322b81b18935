import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * Whether each value is infinite.
 *
 * @param x The values.
 * @returns A bool array. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.isinf([1, -Infinity, NaN]); // => [false, true, false]
 * @see numpy.isinf
 */
export const isinf: UnaryUfunc<'isinf', 'bool'> = defineUnary('isinf', 'classification');
