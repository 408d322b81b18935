import type { BinaryUfunc } from '../../../types/functions.js';
import { defineBinary } from '../../families/ufuncs.js';

/**
 * Whether just one of each pair is true.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns A bool array. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.logicalXor([true, true], [true, false]); // => [false, true]
 * @see numpy.logical_xor
 */
export const logicalXor: BinaryUfunc<'logicalXor', 'bool'> = defineBinary('logicalXor', 'logical');
