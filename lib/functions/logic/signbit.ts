import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * Whether each value has a minus sign, as -0 has.
 *
 * @param x The values.
 * @returns A bool array. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.signbit([-0, 0, -2]); // => [true, false, true]
 * @see numpy.signbit
 */
export const signbit: UnaryUfunc<'signbit', 'bool'> = defineUnary('signbit', 'classification');
