import type { Reduction } from '../../../types/functions.js';
import type { CountOptions } from '../../../types/options.js';
import { toNumericView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { countTrue } from '../../compute/fold-all.js';
import { foldInto, parseReducing, targetOf, toResult } from '../../compute/reduce.js';
import { define } from '../../dispatch/define.js';
import { reductionProbes } from '../../families/probes.js';
import { INT64 } from '../../view/dtypes.js';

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
    options: ['axis', 'keepdims', 'by', 'window'],
    bare: 'axis',
    relevant: ['a'],
    probes: reductionProbes('matrix'),
  },
  (a: unknown, options: Options) => {
    const call = parseReducing(toNumericView(a, 'a'), options);
    if (call.lone) return countTrue(call.a);
    const target = targetOf(call, INT64);
    foldInto(target, call, { op: 'countNonzero', work: INT64 });
    return toResult(call, target);
  },
);
