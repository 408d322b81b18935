import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * The lesser of each pair, or the one that is not NaN.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.fmin([1, NaN], 3); // => [1, 3]
 * @see numpy.fmin
 */
export const fmin: BinaryUfunc<'fmin', 'same'> = defineBinary('fmin', 'arithmetic');
