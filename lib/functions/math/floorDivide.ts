import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * Each quotient, rounded down. An integer over 0 gives 0.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.floorDivide([7, -7], 2); // => [3, -4]
 * @see numpy.floor_divide
 */
export const floorDivide: BinaryUfunc<'floorDivide', 'counting'> = defineBinary('floorDivide', 'counting');
