import type { Reduction } from '../../../types/functions.js';
import type { MedianOptions } from '../../../types/options.js';
import { medianOf } from '../../folds/quantiles.js';
import { defineReduction } from '../../families/reductions.js';

/**
 * The median of the elements that are not NaN, or NaN if there are none.
 *
 * @param a The array.
 * @returns A float dtype is kept, and any other gives float64. A JS scalar if there is no `axis`,
 * `keepdims` or `out`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.nanmedian([5, NaN, 1, 2]); // => 2
 * @see numpy.nanmedian
 */
export const nanmedian: Reduction<'nanmedian', 'mean', MedianOptions> = defineReduction(
  { name: 'nanmedian', fold: { gives: 'quantile', skipsNan: true }, options: ['where'] },
  (a, options) => medianOf(a, true, options),
);
