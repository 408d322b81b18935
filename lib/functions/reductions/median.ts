import type { Reduction } from '../../../types/functions.js';
import type { MedianOptions } from '../../../types/options.js';
import type { Options } from '../../args/options.js';
import { medianOf } from '../../folds/quantiles.js';
import { REDUCE_OPTIONS } from '../../folds/reduce.js';
import { define } from '../../dispatch/define.js';
import { reductionProbes } from '../../families/probes.js';

/**
 * The middle value, or the mean of the two middle ones. It is NaN if there is a NaN or no element.
 *
 * @param a The array.
 * @returns It is float32 for float32, and otherwise float64. A JS scalar if there is no `axis`, `keepdims`
 * or `out`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.median([5, 1, 2, 9]); // => 3.5
 * @see numpy.median
 */
export const median: Reduction<'median', 'mean', MedianOptions> = define(
  {
    name: 'median',
    args: ['a'],
    fold: { gives: 'quantile' },
    options: [...REDUCE_OPTIONS, 'where'],
    bare: 'axis',
    relevant: ['a', 'out'],
    probes: reductionProbes('matrix'),
  },
  (a: unknown, options: Options) => medianOf(a, false, options),
);
