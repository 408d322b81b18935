import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * Each first value with its bits moved left by the second. A shift past its width gives 0.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If the values are floats, or a cast breaks the rule `casting`.
 * @example
 * np.leftShift([1n], 4); // => [16n]
 * @see numpy.left_shift
 */
export const leftShift: BinaryUfunc<'leftShift', 'counting'> = defineBinary('leftShift', 'shift');
