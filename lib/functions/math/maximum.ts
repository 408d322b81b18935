import type { BinaryUfunc, UfuncMethods } from '../../../types/functions.js';
import { defineFolding } from '../../families/ufuncs.js';

/**
 * The greater of each pair, or NaN if either is.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @throws {OverflowError} If a JS number does not fit the integers beside it.
 * @example
 * np.maximum([1, 5], 3); // => [3, 5]
 * np.maximum.accumulate([1, 3, 2]); // => [1, 3, 3]
 * @see numpy.maximum
 */
export const maximum: BinaryUfunc<'maximum', 'same', UfuncMethods<'maximum', 'same'>> = defineFolding(
  'maximum',
  'arithmetic',
  'max',
);
