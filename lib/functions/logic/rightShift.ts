import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * Each first value with its bits moved right by the second, keeping its sign.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If the values are floats, or a cast breaks the rule `casting`.
 * @example
 * np.rightShift([16n, -16n], 2); // => [4n, -4n]
 * @see numpy.right_shift
 */
export const rightShift: BinaryUfunc<'rightShift', 'counting'> = defineBinary('rightShift', 'shift');
