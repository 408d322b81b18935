import type { PairStatistic } from '../../../types/folds.js';
import { definePairStatistic } from '../../families/statistics.js';

/**
 * Pearson's correlation, from -1 to 1. It is NaN if either array is constant.
 *
 * @param x An array of numbers, or of times, which count as their ticks.
 * @param y Another. The two broadcast together.
 * @returns It is float32 if both are, and otherwise float64. A JS scalar if there is no `axis`, `keepdims`,
 * `by` or `window`, and otherwise an array.
 * @throws {AxisError} If the arrays have no such axis.
 * @throws {ValueError} If the shapes do not broadcast.
 * @example
 * np.correlation([1, 2, 3], [30, 20, 10]); // => -1
 * @see pandas.Series.corr
 */
export const correlation: PairStatistic<'correlation'> = definePairStatistic({ name: 'correlation' });
