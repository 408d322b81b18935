import type { Reduction } from '../../../types/functions.js';
import type { ProdOptions } from '../../../types/options.js';
import { PROD_OPTIONS, total } from '../../folds/totals.js';
import { defineReduction } from '../../families/reductions.js';

/**
 * The product of the elements, with NaN as one.
 *
 * @param a The array.
 * @returns Integers and bool widen to 64 bits. A JS scalar if there is no `axis`, `keepdims` or `out`, and
 * otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.nanprod([2, NaN, 4]); // => 8
 * @see numpy.nanprod
 */
export const nanprod: Reduction<'nanprod', 'sum', ProdOptions> = defineReduction(
  // A NaN among the results for parts came from infinities, and must not be skipped.
  {
    name: 'nanprod',
    fold: { gives: 'total', op: 'prod', joinedBy: 'prod', skipsNan: true },
    options: PROD_OPTIONS,
  },
  (a, options) => total('prod', true, a, options),
);
