import type { BiasOptions, Statistic } from '../../../types/folds.js';
import { toFlag } from '../../args/options.js';
import { defineStatistic } from '../../families/statistics.js';

/**
 * How heavy the tails are: the fourth central moment over the square of the second, less the 3 of a normal
 * distribution. It is NaN for equal values, and with `bias: false` for fewer than four.
 *
 * @param a The array.
 * @returns It is float32 for float32, and otherwise float64. A JS scalar if there is no `axis`, `keepdims`, `by`
 * or `window`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.kurtosis([1, 1, 3, 3]); // => -2
 * np.kurtosis([1, 1, 3, 3], { bias: false }); // => -6
 * @see scipy.stats.kurtosis
 */
export const kurtosis: Statistic<'kurtosis', BiasOptions> = defineStatistic({
  name: 'kurtosis',
  options: ['bias'],
  option: ({ bias }) => Number(toFlag(bias, 'bias', true)),
});
