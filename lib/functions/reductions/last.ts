import type { Ends } from '../../../types/functions.js';
import { defineEnd } from '../../families/ends.js';

/**
 * The last element, along an axis or of each group. NaN is a value like any other, unless `skipNan` is
 * given.
 *
 * @param a The array, or a Categorical.
 * @returns A JS scalar with neither `axis` nor `by`, and otherwise an array of the same dtype. A Categorical
 * gives one. An entry with no element is missing.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If there is no element to choose, and the dtype has no missing value.
 * @example
 * np.last([5, 6, 7]); // => 7
 * np.last([5, 6, 7], { by: ['b', 'a', 'a'] }); // => [7, 5]
 * @see polars.Expr.last
 */
export const last: Ends<'last'> = defineEnd('last', { isLast: true });
