import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * Each first value to the power of the second. Integers wrap, and a negative power of one is a ValueError.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.power([2, 9], [10, 0.5]); // => [1024, 3]
 * @see numpy.power
 */
export const power: BinaryUfunc<'power', 'counting'> = defineBinary('power', 'counting');
