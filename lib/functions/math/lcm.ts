import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * The least common multiple of each pair, whatever their signs. One that does not fit wraps around.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If the values are not integers, or a cast breaks the rule `casting`.
 * @example
 * np.lcm([12n, -20n], 8); // => [24n, 40n]
 * @see numpy.lcm
 */
export const lcm: BinaryUfunc<'lcm', 'same'> = defineBinary('lcm', 'integral');
