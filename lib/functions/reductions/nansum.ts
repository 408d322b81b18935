import type { Reduction } from '../../../types/functions.js';
import type { SumOptions } from '../../../types/options.js';
import { SUM_OPTIONS, total } from '../../folds/totals.js';
import { defineReduction } from '../../families/reductions.js';

/**
 * The sum of the elements, with NaN as zero.
 *
 * @param a The array.
 * @returns Integers and bool widen to 64 bits. A JS scalar if there is no `axis`, `keepdims` or `out`, and
 * otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @throws {OverflowError} With `overflow: 'throw'`, if an integer total does not fit.
 * @example
 * np.nansum([1, NaN, 2]); // => 3
 * @see numpy.nansum
 */
export const nansum: Reduction<'nansum', 'sum', SumOptions> = defineReduction(
  // A NaN among the results for parts came from infinities, and must not be skipped.
  {
    name: 'nansum',
    fold: { gives: 'total', op: 'sum', joinedBy: 'sum', skipsNan: true },
    options: SUM_OPTIONS,
  },
  (a, options) => total('sum', true, a, options),
);
