import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * The greatest common divisor of each pair, whatever their signs.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If the values are not integers, or a cast breaks the rule `casting`.
 * @example
 * np.gcd([12n, -20n], 8); // => [4n, 4n]
 * @see numpy.gcd
 */
export const gcd: BinaryUfunc<'gcd', 'same'> = defineBinary('gcd', 'integral');
