import type { Reduction } from '../../../types/functions.js';
import type { ProdOptions } from '../../../types/options.js';
import { PROD_OPTIONS, total } from '../../folds/totals.js';
import { defineReduction, fromUfuncReduce, withShortRoute } from '../../families/reductions.js';
import { accumulatorOf } from '../../view/dtypes.js';

/**
 * The product of the elements, multiplied in order.
 *
 * @param a The array.
 * @returns Integers and bool widen to 64 bits. A JS scalar if there is no `axis`, `keepdims` or `out`, and
 * otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.prod([2, 3, 4]); // => 24
 * @see numpy.prod
 */
export const prod: Reduction<'prod', 'sum', ProdOptions> = defineReduction(
  {
    name: 'prod',
    fold: { gives: 'total', op: 'prod', joinedBy: 'prod' },
    options: PROD_OPTIONS,
    method: true,
    derivation: fromUfuncReduce('multiply'),
  },
  withShortRoute('prod', accumulatorOf, (a, options) => total('prod', false, a, options)),
);
