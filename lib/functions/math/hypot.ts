import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * The length of the hypotenuse for each pair of legs, without overflow. It comes from the C library.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.hypot([3, 5], [4, 12]); // => [5, 13]
 * @see numpy.hypot
 */
export const hypot: BinaryUfunc<'hypot', 'sqrt'> = defineBinary('hypot', 'real');
