import type { ArrayInput, Axes, DTypeOf, ShapeInput } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import { isAbsent, toAxis, toIntegers, toShape } from '../../args/axes.js';
import type { Options } from '../../args/options.js';
import { expected, ValueError } from '../../base/errors.js';
import { defineShaping } from '../../families/shapes.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { allAxes, readOnly } from '../../view/reshaping.js';

type SlidingWindowViewOptions = Optional<{
  /** The axes to slide along. Default: all. */
  axis: Axes | null;
}>;

/**
 * Every stretch of a given length, with no copy. For a sum, a mean or a median of each, the `window` option
 * is far quicker.
 *
 * @param a The array.
 * @param windowShape The length of a window along each of the axes.
 * @returns A read-only view, with the windows' axes last.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If a window is longer than its axis.
 * @example
 * np.slidingWindowView([1, 2, 3], 2); // => [[1, 2], [2, 3]]
 * @see numpy.lib.stride_tricks.sliding_window_view
 */
export const slidingWindowView: Overridable<
  'slidingWindowView',
  <A extends ArrayInput>(
    a: A,
    windowShape: ShapeInput,
    options?: SlidingWindowViewOptions | Axes | null,
  ) => NDArray<DTypeOf<A>>
> = defineShaping(
  {
    name: 'slidingWindowView',
    args: ['a', 'windowShape'],
    options: ['axis'],
    bare: 'axis',
    probes: ({ vector }) => [[vector, 3]],
  },
  (a, windowShape: unknown, { axis }: Options) => {
    const lengths = toShape(windowShape, 'windowShape');
    const axes = isAbsent(axis)
      ? allAxes(a.shape.length)
      : toIntegers(axis, 'axis').map((each) => toAxis(each, a.shape.length));
    if (axes.length !== lengths.length)
      throw new ValueError(
        expected('windowShape', `${axes.length} lengths, one for each axis`, String(lengths.length)),
      );
    const shape = [...a.shape];
    axes.forEach((along, i) => {
      if (lengths[i] > shape[along])
        throw new ValueError(
          expected('windowShape', `at most ${shape[along]} along axis ${along}`, String(lengths[i])),
        );
      shape[along] -= lengths[i] - 1;
    });
    return readOnly(
      a.with(toShape([...shape, ...lengths]), [...a.strides, ...axes.map((along) => a.strides[along])]),
    );
  },
);
