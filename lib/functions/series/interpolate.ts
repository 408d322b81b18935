import type { ArrayInput } from '../../../types/arrays.js';
import type { Series } from '../../../types/functions.js';
import type { Optional, SeriesOptions } from '../../../types/options.js';
import { runRoutine } from '../../addon/routines.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import { toLimit, type Options } from '../../args/options.js';
import { defineSeries } from '../../families/series.js';
import { isComplete, keyArguments, toGrouping, toOver, widened } from '../../folds/grouping.js';
import { allocate } from '../../memory/allocate.js';
import { floatOf } from '../../view/dtypes.js';
import { isFortran } from '../../view/view.js';

type InterpolateOptions = SeriesOptions &
  Optional<{
    /** A number or a time for each position along the axis, ascending within each group. Default: the positions. */
    over: ArrayInput;
    /** A gap of more rows than this is left whole. Default: none. */
    limit: number;
  }>;

/**
 * A copy in which each run of NaN lies on the straight line between the values on either side of it. Gaps at
 * either end stay.
 *
 * @param a The array.
 * @returns It has the array's dtype if that is a float, and is otherwise float64.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If `over` has a gap, or goes down.
 * @example
 * np.interpolate([NaN, 1, NaN, 5]); // => [NaN, 1, 3, 5]
 * np.interpolate([1, NaN, 5], { over: [0, 3, 4] }); // => [1, 4, 5]
 * @see pandas.Series.interpolate
 */
export const interpolate: Series<'interpolate', 'mean', InterpolateOptions> = defineSeries(
  { name: 'interpolate', options: ['over', 'limit'] },
  (value: unknown, options: Options) => {
    const a = toNumericView(value, 'a');
    const limit = Math.min(toLimit(options.limit ?? Infinity, 'limit'), a.size);
    const grouping = toGrouping(a, options, options.axis);
    const { axis } = grouping;
    const over =
      options.over === undefined ? undefined : widened(toOver(options.over, a.shape[axis], axis, 'over'));
    const target = allocate(a.shape, floatOf(a.dtype), isFortran(a));
    isComplete(
      runRoutine('interpolateGaps', limit, over, ...keyArguments(grouping), target, a),
      grouping,
      'over',
    );
    return wrap(target);
  },
);
