import { defineTruth } from '../../families/reductions.js';

/**
 * Whether any element is not zero. NaN is not zero.
 *
 * @param a The array.
 * @returns A JS scalar if there is no `axis`, `keepdims` or `out`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.any([0, 0, 2]); // => true
 * @see numpy.any
 */
export const any = defineTruth('any', 'logicalOr');
