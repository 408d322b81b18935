import type { UnaryUfunc } from '../../../types/functions.js';
import { defineUnary } from '../../families/ufuncs.js';

/**
 * The square root of each value, or NaN if it is negative.
 *
 * @param x The values.
 * @returns A float array: float32 for dtypes that it holds, and otherwise float64. JS scalars alone give a
 * JS scalar.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.sqrt([4, 9]); // => [2, 3]
 * @see numpy.sqrt
 */
export const sqrt: UnaryUfunc<'sqrt', 'root'> = defineUnary('sqrt', 'real');
