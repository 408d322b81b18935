import type { CovarianceOptions, PairStatistic } from '../../../types/folds.js';
import { toNumber } from '../../args/options.js';
import { definePairStatistic } from '../../families/statistics.js';

/**
 * The products of the two arrays' distances from their means, summed and divided by n - `ddof`. It is NaN unless
 * there are more pairs than `ddof`.
 *
 * @param x An array of numbers, or of times, which count as their ticks.
 * @param y Another. The two broadcast together.
 * @returns It is float32 if both are, and otherwise float64. A JS scalar if there is no `axis`, `keepdims`,
 * `by` or `window`, and otherwise an array.
 * @throws {AxisError} If the arrays have no such axis.
 * @throws {ValueError} If the shapes do not broadcast.
 * @example
 * np.covariance([1, 2, 3], [2, 4, 9]); // => 3.5
 * @see pandas.Series.cov
 */
export const covariance: PairStatistic<'covariance', CovarianceOptions> = definePairStatistic({
  name: 'covariance',
  options: ['ddof'],
  option: ({ ddof = 1 }) => toNumber(ddof, 'ddof'),
});
