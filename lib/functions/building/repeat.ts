import * as engine from '../../addon/engine.js';
import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { isAbsent, toAxis } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toNumericView, toView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { toIndices } from '../../compute/indexing/indices.js';
import { foldAll } from '../../compute/numeric/fold-all.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { define } from '../../dispatch/define.js';
import { allocate, allocateZeros } from '../../memory/allocate.js';
import { copyOf, reshaped } from '../../memory/copying.js';
import { runningSum } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { FLOAT64, INT64 } from '../../view/dtypes.js';
import { padAxes, replaced } from '../../view/reshaping.js';
import { checkedSize } from '../../view/view.js';

type RepeatOptions = Optional<{
  /** The axis to repeat along. Default: none, and the array is flattened. */
  axis: number | null;
}>;

type RepeatCall<T extends Timing> = <A extends ArrayInput>(
  a: A,
  repeats: ArrayInput,
  options?: Takes<T, RepeatOptions> | number | null,
) => Gives<T, NDArray<DTypeOf<A>>>;

/**
 * Each element several times over, next to itself.
 *
 * @param a The array.
 * @param repeats How many times: one count, or one for each position along the axis.
 * @returns An array of the same dtype.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If a count is negative, or there are too many or too few.
 * @example
 * np.repeat([1, 2], [3, 1]); // => [1, 1, 1, 2]
 * @see numpy.repeat
 */
export const repeat: Heavy<'repeat', RepeatCall<'now'>, RepeatCall<'later'>> = define(
  {
    name: 'repeat',
    args: ['a', 'repeats'],
    options: ['axis'],
    bare: 'axis',
    relevant: ['a'],
    probes: ({ matrix }) => [
      [matrix, 2],
      [matrix, [1, 0, 2], { axis: 0 }],
    ],
  },
  (value: unknown, repeats: unknown, options: Options) => {
    const whole = padAxes(toView(value, 'a'), 1);
    const a = isAbsent(options.axis) ? reshaped(whole, [whole.size]) : whole;
    const axis = toAxis(options.axis ?? 0, a.shape.length);
    const given = toNumericView(repeats, 'repeats');
    if (given.shape.length > 1 || (given.size !== 1 && given.size !== a.shape[axis]))
      throw new ValueError(
        expected('repeats', `one count, or ${a.shape[axis]}`, `shape ${formatShape(given.shape)}`),
      );
    const counts = toIndices(given, 'repeats');
    if (counts.size > 0 && Number(foldAll('min', counts)) < 0)
      throw new ValueError(expected('repeats', 'counts of 0 or more', 'a negative one'));
    const total = (foldAll('sum', counts, FLOAT64) as number) * (counts.size === 1 ? a.shape[axis] : 1);
    const shape = replaced(a.shape, axis, total);
    if (checkedSize(shape, 'repeats') === 0) return wrap(allocate(shape, a.dtype));
    if (counts.size === 1)
      return wrap(
        reshaped(
          copyOf(
            a.with(
              a.shape.toSpliced(axis + 1, 0, total / a.shape[axis]),
              a.strides.toSpliced(axis + 1, 0, 0),
            ),
          ),
          shape,
        ),
      );
    // A place's source is the number of runs that have ended by it.
    const endings = engine.tally(allocateZeros([total], INT64), runningSum(counts, INT64));
    engine.scan({ op: 'sum', work: INT64, skipsNan: false }, endings, endings, 0, false);
    return wrap(takeAlong(a, endings, axis));
  },
);
