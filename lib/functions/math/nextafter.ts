import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * The float that comes next after each first value, on the way to the second.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns A float array: the input's dtype if that is a float, float32 for integers of up to 16 bits, and
 * otherwise float64. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.nextafter([1], 2); // => [1 + Number.EPSILON]
 * @see numpy.nextafter
 */
export const nextafter: BinaryUfunc<'nextafter', 'sqrt'> = defineBinary('nextafter', 'real');
