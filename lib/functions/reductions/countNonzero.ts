import type { Reduction } from '../../../types/functions.js';
import type { CountOptions } from '../../../types/options.js';
import { countOfNonzero } from '../../folds/counts.js';
import { define } from '../../dispatch/define.js';
import { reductionProbes } from '../../families/probes.js';

/**
 * How many elements are not zero.
 *
 * @param a The array.
 * @returns A lone count is a number, and an array of them is int64. A JS scalar if there is no `axis`,
 * `keepdims` or `out`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.countNonzero([0, 4, NaN]); // => 2
 * @see numpy.count_nonzero
 */
export const countNonzero: Reduction<'countNonzero', 'index', CountOptions> = define(
  {
    name: 'countNonzero',
    args: ['a'],
    fold: { gives: 'count', op: 'countNonzero' },
    options: ['axis', 'keepdims', 'where', 'by', 'window'],
    bare: 'axis',
    relevant: ['a'],
    probes: reductionProbes('matrix'),
  },
  countOfNonzero,
);
