import { defineTruth } from '../../families/reductions.js';

/**
 * Whether no element is zero. NaN is not zero.
 *
 * @param a The array.
 * @returns A JS scalar if there is no `axis`, `keepdims` or `out`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.all([[1, 0], [1, 2]], { axis: 0 }); // => [true, false]
 * @see numpy.all
 */
export const all = defineTruth('all', 'logicalAnd');
