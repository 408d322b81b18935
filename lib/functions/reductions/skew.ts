import type { BiasOptions, Statistic } from '../../../types/folds.js';
import { toFlag } from '../../args/options.js';
import { defineStatistic } from '../../families/statistics.js';

/**
 * How lopsided the values are: the third central moment over the cube of the standard deviation. It is NaN for
 * equal values, and with `bias: false` for fewer than three.
 *
 * @param a The array.
 * @returns It is float32 for float32, and otherwise float64. A JS scalar if there is no `axis`, `keepdims`, `by`
 * or `window`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.skew([0, 0, 0, 0, 5]); // => 1.5
 * @see scipy.stats.skew
 */
export const skew: Statistic<'skew', BiasOptions> = defineStatistic({
  name: 'skew',
  options: ['bias'],
  option: ({ bias }) => Number(toFlag(bias, 'bias', true)),
});
