import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * Whether each value is neither NaN nor infinite.
 *
 * @param x The values.
 * @returns A bool array. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.isfinite([1, Infinity]); // => [true, false]
 * @see numpy.isfinite
 */
export const isfinite: UnaryUfunc<'isfinite', 'bool'> = defineUnary('isfinite', 'classification');
