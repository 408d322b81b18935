import type { PairStatistic } from '../../../types/folds.js';
import { definePairStatistic } from '../../families/statistics.js';

/**
 * The slope of the least-squares line of `y` on `x`. It is NaN if `x` is constant.
 *
 * @param x An array of numbers, or of times, which count as their ticks.
 * @param y Another. The two broadcast together.
 * @returns It is float32 if both are, and otherwise float64. A JS scalar if there is no `axis`, `keepdims`,
 * `by` or `window`, and otherwise an array.
 * @throws {AxisError} If the arrays have no such axis.
 * @throws {ValueError} If the shapes do not broadcast.
 * @example
 * np.slope([1, 2, 3], [30, 20, 10]); // => -10
 * @see scipy.stats.linregress
 */
export const slope: PairStatistic<'slope'> = definePairStatistic({ name: 'slope' });
