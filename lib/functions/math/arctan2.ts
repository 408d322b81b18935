import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * The angle in radians of each point, whose y is `x1` and whose x is `x2`. It comes from the C library.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.arctan2([1, 0], [0, -1]); // => [Math.PI / 2, Math.PI]
 * @see numpy.arctan2
 */
export const arctan2: BinaryUfunc<'arctan2', 'sqrt'> = defineBinary('arctan2', 'real');
