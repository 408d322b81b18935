import type { BinaryUfunc, UfuncMethods } from '../../../types/functions.js';
import { defineFolding } from '../../families/ufuncs.js';

/**
 * Whether either value is not zero.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns A bool array. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.logicalOr([true, false], false); // => [true, false]
 * @see numpy.logical_or
 */
export const logicalOr: BinaryUfunc<'logicalOr', 'bool', UfuncMethods<'logicalOr', 'bool'>> = defineFolding(
  'logicalOr',
  'logical',
  'any',
);
