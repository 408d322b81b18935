import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * The true quotient of each pair.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns A float array: integers give float64. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.divide([1n, 3n], 2); // => [0.5, 1.5]
 * @see numpy.divide
 */
export const divide: BinaryUfunc<'divide', 'mean'> = defineBinary('divide', 'quotient');
