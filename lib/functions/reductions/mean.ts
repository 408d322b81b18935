import type { Reduction } from '../../../types/functions.js';
import type { MeanOptions } from '../../../types/options.js';
import type { Options } from '../../args/options.js';
import type { Fold } from '../../folds/descriptor.js';
import { MEAN_OPTIONS, meanOf } from '../../folds/moments.js';
import { shortMean } from '../../folds/short-folds.js';
import { callByName, countTermsOfAny } from '../../dispatch/derivation.js';
import { defineReduction } from '../../families/reductions.js';

function fromSum(a: unknown, { out, ...options }: Options): unknown {
  // An integer total could wrap, and would be a bigint besides.
  const { dtype } = a as { dtype?: unknown };
  const widened = typeof dtype === 'string' && /int|bool/.test(dtype) ? { dtype: 'float64' } : {};
  return callByName('divide', callByName('sum', a, { ...widened, ...options }), countTermsOfAny(a, options), {
    out,
  });
}

const fold: Fold = { gives: 'statistic', kernel: 'mean' };

/**
 * The arithmetic mean, or NaN if there are no elements.
 *
 * @param a The array.
 * @returns It is float32 for float32, and otherwise float64. A JS scalar if there is no `axis`, `keepdims`
 * or `out`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.mean([[1, 2], [3, 5]], { axis: 1 }); // => [1.5, 4]
 * @see numpy.mean
 */
export const mean: Reduction<'mean', 'mean', MeanOptions> = defineReduction(
  {
    name: 'mean',
    fold,
    options: MEAN_OPTIONS,
    relevant: ['a', 'where', 'out'],
    method: true,
    derivation: { needs: ['sum', 'divide'], run: fromSum },
  },
  (a, options) => shortMean(a, options) ?? meanOf(fold, a, options),
);
