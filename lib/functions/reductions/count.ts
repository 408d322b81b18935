import type { Counting } from '../../../types/folds.js';
import { define } from '../../dispatch/define.js';
import { foldDefinition } from '../../families/statistics.js';
import { countOfKnown } from '../../folds/counts.js';

/**
 * How many values are not missing: not NaN, NaT or a Categorical's missing category.
 *
 * @param a The array, or a Categorical.
 * @param options.skipNan It changes nothing here. Default: false.
 * @returns A lone count is a number, and an array of them is int64.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.count([4, NaN, 0]); // => 2
 * np.count([4, NaN, 0], { by: ['a', 'b', 'a'] }); // => [2n, 0n]
 * @see pandas.Series.count
 */
export const count: Counting<'count'> = define(
  foldDefinition('count', { gives: 'count', op: 'countNumbers' }),
  countOfKnown,
);
