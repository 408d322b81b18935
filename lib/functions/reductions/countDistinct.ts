import type { Counting } from '../../../types/folds.js';
import { define } from '../../dispatch/define.js';
import { foldDefinition } from '../../families/statistics.js';
import { countOfDistinct } from '../../folds/counts.js';

/**
 * Exactly how many different values there are. Missing ones count as one value unless they are skipped, and -0 is 0.
 *
 * @param a The array, or a Categorical.
 * @returns A lone count is a number, and an array of them is int64.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.countDistinct([4, NaN, 4, NaN, 7]); // => 3
 * np.countDistinct([4, NaN, 4, NaN, 7], { skipNan: true }); // => 2
 * @see pandas.Series.nunique
 */
export const countDistinct: Counting<'countDistinct'> = define(
  foldDefinition('countDistinct', { gives: 'count' }),
  countOfDistinct,
);
