import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * The difference of each pair. Integers wrap.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @throws {OverflowError} If a JS number does not fit the integers beside it.
 * @throws {TypeError} If both are bool.
 * @example
 * np.subtract([5, 7], [1, 2]); // => [4, 5]
 * @see numpy.subtract
 */
export const subtract: BinaryUfunc<'subtract', 'same'> = defineBinary('subtract', 'signed');
