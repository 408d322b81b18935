import type { TimeInput } from '../../../types/arrays.js';
import type { Gives, OnlySignal, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { expected, typeError } from '../../base/errors.js';
import { mapTimes } from '../../compute/times/time-arithmetic.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { isTime } from '../../view/dtypes.js';

type IsnatCall<T extends Timing> = (x: TimeInput, ...options: OnlySignal<T>) => Gives<T, NDArray<'bool'>>;

/**
 * Whether each time is NaT, the missing time.
 *
 * @param x A datetime64 or timedelta64 array.
 * @returns A bool array.
 * @throws {TypeError} If it holds no times.
 * @example
 * np.isnat([new Date(0), null]); // => [false, true]
 * @see numpy.isnat
 */
export const isnat: Heavy<'isnat', IsnatCall<'now'>, IsnatCall<'later'>> = define(
  { name: 'isnat', args: ['x'], relevant: ['x'], probes: null },
  (value: unknown) => {
    const x = toView(value, 'x');
    if (!isTime(x.dtype)) throw typeError(expected('x', 'a datetime64 or timedelta64 array', x.dtype.name));
    return wrap(mapTimes('isnan', [x]));
  },
);
