import type { Moving } from '../../../types/functions.js';
import type { SortOptions } from '../../../types/options.js';
import { wrap } from '../../args/brand.js';
import { toFlag, type Options } from '../../args/options.js';
import { SORT_OPTIONS, sorted, toSorted } from '../../compute/ordering/sorting.js';
import { define } from '../../dispatch/define.js';
import { axisProbes } from '../../families/probes.js';

/**
 * A sorted copy. NaN goes last, and -0 before 0.
 *
 * @param a The array.
 * @returns An array of the same dtype.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.sort([3, NaN, 1]); // => [1, 3, NaN]
 * @see numpy.sort
 */
export const sort: Moving<'sort', [], SortOptions, number | null> = define(
  {
    name: 'sort',
    args: ['a'],
    options: SORT_OPTIONS,
    bare: 'axis',
    relevant: ['a'],
    probes: axisProbes('matrix'),
  },
  (value: unknown, options: Options) => {
    const { 0: a, 1: axis } = toSorted(value, options);
    return wrap(sorted(a, axis, toFlag(options.descending, 'descending')));
  },
);
