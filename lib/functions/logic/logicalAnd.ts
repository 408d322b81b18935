import type { BinaryUfunc, UfuncMethods } from '../../../types/functions.js';
import { defineFolding } from '../../families/ufuncs.js';

/**
 * Whether both values are not zero.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns A bool array. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.logicalAnd([true, true], [true, false]); // => [true, false]
 * @see numpy.logical_and
 */
export const logicalAnd: BinaryUfunc<
  'logicalAnd',
  'bool',
  UfuncMethods<'logicalAnd', 'bool'>
> = defineFolding('logicalAnd', 'logical', 'all');
