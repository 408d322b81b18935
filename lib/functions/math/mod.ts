import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * Another name for `remainder`.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.mod([7, -7], 3); // => [1, 2]
 * @see numpy.mod
 */
export const mod: BinaryUfunc<'mod', 'counting'> = defineBinary('remainder', 'counting', 'mod');
