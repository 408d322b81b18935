import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * Each first value with the sign of the second.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.copysign([2, -3], [-1, 1]); // => [-2, 3]
 * @see numpy.copysign
 */
export const copysign: BinaryUfunc<'copysign', 'sqrt'> = defineBinary('copysign', 'real');
