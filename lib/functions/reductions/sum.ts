import type { Reduction } from '../../../types/functions.js';
import type { SumOptions } from '../../../types/options.js';
import { SUM_OPTIONS, total } from '../../folds/totals.js';
import { defineReduction, fromUfuncReduce, withShortRoute } from '../../families/reductions.js';
import { accumulatorOf } from '../../view/dtypes.js';

/**
 * The sum of the elements. Floats are added pairwise, so the error grows only as the logarithm of their
 * number.
 *
 * @param a The array.
 * @returns Integers and bool widen to 64 bits. A JS scalar if there is no `axis`, `keepdims` or `out`, and
 * otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @throws {OverflowError} With `overflow: 'throw'`, if an integer total does not fit.
 * @example
 * np.sum([[1, 2], [3, 4]]); // => 10
 * np.sum([[1, 2], [3, 4]], { axis: 0 }); // => [4, 6]
 * np.sum([1e100, 1, -1e100], { precision: 'exact' }); // => 1
 * @see numpy.sum
 */
export const sum: Reduction<'sum', 'sum', SumOptions> = defineReduction(
  {
    name: 'sum',
    fold: { gives: 'total', op: 'sum', joinedBy: 'sum' },
    options: SUM_OPTIONS,
    method: true,
    derivation: fromUfuncReduce('add'),
  },
  withShortRoute('sum', accumulatorOf, (a, options) => total('sum', false, a, options)),
);
