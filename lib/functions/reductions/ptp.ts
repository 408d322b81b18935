import type { Reduction } from '../../../types/functions.js';
import type { RangeOptions } from '../../../types/options.js';
import { toOrderedView } from '../../args/operands.js';
import { expected, typeError } from '../../base/errors.js';
import { checkMinCount } from '../../folds/grouping.js';
import { checkNoneEmpty, foldAllInto, parseReducing, toResult } from '../../folds/reduce.js';
import { mapTimes } from '../../compute/times/time-arithmetic.js';
import { extremeOfTimes } from '../../folds/time-folds.js';
import { defineReduction } from '../../families/reductions.js';
import { allocate } from '../../memory/allocate.js';
import { BOOL, isTime } from '../../view/dtypes.js';
import * as engine from '../../addon/engine.js';

/**
 * The range of the values: the greatest less the least. A signed integer range that does not fit its dtype
 * wraps, as in NumPy.
 *
 * @param a The array.
 * @returns It has the array's dtype. A JS scalar if there is no `axis`, `keepdims` or `out`, and otherwise
 * an array.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If there are no elements.
 * @throws {TypeError} If the array is bool.
 * @example
 * np.ptp([3, 9, 4]); // => 6
 * @see numpy.ptp
 */
export const ptp: Reduction<'ptp', 'same', RangeOptions> = defineReduction(
  { name: 'ptp', fold: { gives: 'range' } },
  (a, options) => {
    const call = parseReducing(toOrderedView(a, 'a'), options);
    const { dtype } = call.a;
    if (dtype === BOOL) throw typeError(expected('a', 'a dtype other than bool', 'bool'));
    checkMinCount(call.grouping, dtype);
    if (!call.grouping) checkNoneEmpty(call);
    if (isTime(dtype))
      return toResult(
        call,
        mapTimes('subtract', [
          extremeOfTimes('max', call, undefined),
          extremeOfTimes('min', call, undefined),
        ]),
      );
    const [greatest, least] = [allocate(call.shape, dtype), allocate(call.shape, dtype)];
    if (!foldAllInto(call, [greatest, { op: 'max', work: dtype }], [least, { op: 'min', work: dtype }]))
      checkNoneEmpty(call);
    return toResult(call, engine.map('subtract', dtype, greatest, [greatest, least]));
  },
);
