import type { Reduction } from '../../../types/functions.js';
import type { MeanOptions } from '../../../types/options.js';
import type { Fold } from '../../folds/descriptor.js';
import { MEAN_OPTIONS, meanOf } from '../../folds/moments.js';
import { defineReduction } from '../../families/reductions.js';

const fold: Fold = { gives: 'statistic', kernel: 'mean', skipsNan: true };

/**
 * The mean of the elements that are not NaN.
 *
 * @param a The array.
 * @returns It is float32 for float32, and otherwise float64. A JS scalar if there is no `axis`, `keepdims`
 * or `out`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @throws {TypeError} If the array holds floats, and `dtype` or `out` does not.
 * @example
 * np.nanmean([1, NaN, 2]); // => 1.5
 * @see numpy.nanmean
 */
export const nanmean: Reduction<'nanmean', 'mean', MeanOptions> = defineReduction(
  { name: 'nanmean', fold, options: MEAN_OPTIONS },
  (a, options) => meanOf(fold, a, options),
);
