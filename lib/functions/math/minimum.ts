import type { BinaryUfunc, UfuncMethods } from '../../../types/functions.js';
import { defineFolding } from '../../families/ufuncs.js';

/**
 * The lesser of each pair, or NaN if either is.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @throws {OverflowError} If a JS number does not fit the integers beside it.
 * @example
 * np.minimum([1, 5], 3); // => [1, 3]
 * @see numpy.minimum
 */
export const minimum: BinaryUfunc<'minimum', 'same', UfuncMethods<'minimum', 'same'>> = defineFolding(
  'minimum',
  'arithmetic',
  'min',
);
