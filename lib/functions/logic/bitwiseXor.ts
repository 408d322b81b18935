import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * The bits that just one of the values has.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If the values are floats, or a cast breaks the rule `casting`.
 * @example
 * np.bitwiseXor([12n], 10); // => [6n]
 * @see numpy.bitwise_xor
 */
export const bitwiseXor: BinaryUfunc<'bitwiseXor', 'same'> = defineBinary('bitwiseXor', 'bitwise');
