import type { Series } from '../../../types/functions.js';
import type { Optional, SeriesOptions } from '../../../types/options.js';
import { runRoutine } from '../../addon/routines.js';
import { wrap } from '../../args/brand.js';
import { toOrderedView } from '../../args/operands.js';
import { toChoice, toFlag, type Options } from '../../args/options.js';
import { keyArguments, toGrouping } from '../../folds/grouping.js';
import { defineSeries } from '../../families/series.js';
import { allocate } from '../../memory/allocate.js';
import { mapped, missingIn } from '../../memory/mapping.js';
import { BOOL, FLOAT64, isTime } from '../../view/dtypes.js';
import { isFortran } from '../../view/view.js';

/** The order is that of RankMethod in native/engine/series/series.h. */
const METHODS = ['average', 'min', 'max', 'dense', 'ordinal'] as const;

type RankOptions = SeriesOptions &
  Optional<{
    /** What equal elements get: the `'average'`, `'min'` or `'max'` of their places, `'dense'` places with no gaps, or `'ordinal'` ones by position. Default: `'average'`. */
    method: (typeof METHODS)[number];
    /** Gives 1 to the greatest. Default: false. */
    descending: boolean;
  }>;

/**
 * Each element's place in sorted order, counted from 1. NaN stays NaN.
 *
 * @param a The array.
 * @returns A float64 array of the same shape.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.rank([10, 30, 10, NaN]); // => [1.5, 3, 1.5, NaN]
 * @see pandas.Series.rank
 */
export const rank: Series<'rank', 'float64', RankOptions> = defineSeries(
  { name: 'rank', options: ['method', 'descending'] },
  (value: unknown, options: Options) => {
    const a = toOrderedView(value, 'a');
    const method = METHODS.indexOf(toChoice(options.method, 'method', METHODS));
    const keys = keyArguments(toGrouping(a, options, options.axis));
    const gaps = isTime(a.dtype) ? missingIn(a) : undefined;
    const target = allocate(a.shape, FLOAT64, isFortran(a));
    runRoutine(
      'rank',
      method,
      toFlag(options.descending, 'descending'),
      ...keys,
      target,
      a,
      gaps && mapped('logicalNot', BOOL, gaps),
    );
    return wrap(target);
  },
);
