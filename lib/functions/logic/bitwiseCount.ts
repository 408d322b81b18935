import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * How many bits are set in the size of each integer.
 *
 * @param x The values.
 * @returns A uint8 array. JS scalars alone give a JS scalar.
 * @throws {TypeError} If the values are floats, or a cast breaks the rule `casting`.
 * @example
 * np.bitwiseCount([7n, -8n]); // => [3, 1]
 * @see numpy.bitwise_count
 */
export const bitwiseCount: UnaryUfunc<'bitwiseCount', 'uint8'> = defineUnary('bitwiseCount', 'bitCount');
