import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * The remainder that has the dividend's sign, as JavaScript's `%` has. An integer over 0 gives 0.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.fmod([7, -7], 3); // => [1, -1]
 * @see numpy.fmod
 */
export const fmod: BinaryUfunc<'fmod', 'counting'> = defineBinary('fmod', 'counting');
