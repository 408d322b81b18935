import type { Scalar } from '../../../types/dtypes.js';
import type { Moving } from '../../../types/functions.js';
import type { Optional, SeriesOptions } from '../../../types/options.js';
import { wrap } from '../../args/brand.js';
import { toOrderedView } from '../../args/operands.js';
import { toInteger, type Options } from '../../args/options.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { toGrouping } from '../../folds/grouping.js';
import { shifted } from '../../folds/shifts.js';
import { defineSeries } from '../../families/series.js';
import { scalarView } from '../../memory/allocate.js';
import { Kind } from '../../view/dtypes.js';
import { isScalar } from '../../view/elements.js';
import { holdsExactly } from '../../view/exactness.js';

type ShiftOptions = SeriesOptions &
  Optional<{
    /** What the rows that are left empty get. Integers and bool need one. Default: NaN or NaT. */
    fillValue: Scalar | Date | string | null;
  }>;

/**
 * A copy with each row moved later, or earlier for a negative count.
 *
 * @param a The array, or a Categorical.
 * @param n How many rows.
 * @returns An array of the same dtype.
 * @throws {AxisError} If the array has no such axis.
 * @throws {TypeError} If the dtype is an integer or bool, and there is no `fillValue`.
 * @example
 * np.shift([1, 2, 3], 1); // => [NaN, 1, 2]
 * np.shift([1, 2, 3], 1, { by: ['a', 'b', 'a'] }); // => [NaN, NaN, 1]
 * @see pandas.Series.shift
 */
export const shift: Moving<'shift', [n: number], ShiftOptions, number> = defineSeries(
  {
    name: 'shift',
    args: ['a', 'n'],
    options: ['fillValue'],
    probes: ({ matrix }) => [
      [matrix, 1],
      [matrix, -2, { axis: 1 }],
    ],
  },
  (value: unknown, n: unknown, options: Options) => {
    const a = toOrderedView(value, 'a');
    const grouping = toGrouping(a, options, options.axis);
    const rows = toInteger(n, 'n');
    const { fillValue = a.dtype.kind < Kind.Float ? undefined : NaN } = options;
    if (fillValue === undefined)
      throw typeError(`fillValue: it is needed, since ${a.dtype.name} has no missing value`);
    if (a.dtype.kind < Kind.Float && isScalar(fillValue) && !holdsExactly(a.dtype, fillValue))
      throw new ValueError(expected('fillValue', `a value that ${a.dtype.name} holds`, describe(fillValue)));
    return wrap(shifted(a, grouping, rows, scalarView(fillValue, a.dtype, 'fillValue')));
  },
);
