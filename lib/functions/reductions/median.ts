import type { Reduction } from '../../../types/functions.js';
import type { MedianOptions } from '../../../types/options.js';
import * as engine from '../../addon/engine.js';
import { toNumericView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { keptShape, parseReducing, REDUCE_OPTIONS, toResult } from '../../compute/reduce.js';
import { define } from '../../dispatch/define.js';
import { reductionProbes } from '../../families/probes.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import { copyInto, reshaped } from '../../memory/copying.js';
import { FLOAT64, floatOf } from '../../view/dtypes.js';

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
    options: REDUCE_OPTIONS,
    bare: 'axis',
    relevant: ['a', 'out'],
    probes: reductionProbes('matrix'),
  },
  (a: unknown, options: Options) => {
    const call = parseReducing(toNumericView(a, 'a'), options, options.axis, true);
    const medians = allocate(keptShape(call), floatOf(call.a.dtype));
    if (call.count === 0) copyInto(medians, scalarView(NaN, FLOAT64, 'a'));
    else engine.median(medians, call.a, call.axes);
    return toResult(call, reshaped(medians, call.shape));
  },
);
