import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * What `floorDivide` leaves over, which has the divisor's sign, unlike JavaScript's `%`. An integer over 0
 * gives 0.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.remainder([7, -7], 3); // => [1, 2]
 * @see numpy.remainder
 */
export const remainder: BinaryUfunc<'remainder', 'counting'> = defineBinary('remainder', 'counting');
