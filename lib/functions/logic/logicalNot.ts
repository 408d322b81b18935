import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * Whether each value is zero.
 *
 * @param x The values.
 * @returns A bool array. JS scalars alone give a JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.logicalNot([0, 2]); // => [true, false]
 * @see numpy.logical_not
 */
export const logicalNot: UnaryUfunc<'logicalNot', 'bool'> = defineUnary('logicalNot', 'logical');
