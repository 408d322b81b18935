import type { BinaryUfunc, UfuncMethods } from '../../../types/functions.js';
import { defineFolding } from '../../families/ufuncs.js';

/**
 * The product of each pair. Integers wrap.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @throws {OverflowError} If a JS number does not fit the integers beside it.
 * @example
 * np.multiply([[1], [2]], [10, 20]); // => [[10, 20], [20, 40]]
 * @see numpy.multiply
 */
export const multiply: BinaryUfunc<'multiply', 'same', UfuncMethods<'multiply', 'sum'>> = defineFolding(
  'multiply',
  'arithmetic',
  'prod',
);
