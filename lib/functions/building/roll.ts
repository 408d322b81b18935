import type { ArrayInput, Axes, DTypeOf } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { isAbsent, toAxis, toIntegers } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { define } from '../../dispatch/define.js';
import { allocate } from '../../memory/allocate.js';
import { copyInto, reshaped } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { allAxes, broadcastShapes, sliceAxis } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';

type RollOptions = Optional<{
  /** The axes to move along. Default: none, and elements move in C order. */
  axis: Axes | null;
}>;

type RollCall<T extends Timing> = <A extends ArrayInput>(
  a: A,
  shift: Axes,
  options?: Takes<T, RollOptions> | Axes | null,
) => Gives<T, NDArray<DTypeOf<A>>>;

/**
 * A copy with the elements moved along an axis. Those that leave one end come in at the other.
 *
 * @param a The array.
 * @param shift How many places, or a list with a count for each of the axes.
 * @returns An array of the same dtype.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.roll([1, 2, 3], 1); // => [3, 1, 2]
 * @see numpy.roll
 */
export const roll: Heavy<'roll', RollCall<'now'>, RollCall<'later'>> = define(
  {
    name: 'roll',
    args: ['a', 'shift'],
    options: ['axis'],
    bare: 'axis',
    relevant: ['a'],
    probes: ({ matrix }) => [
      [matrix, 5],
      [matrix, -1, { axis: 1 }],
    ],
  },
  (value: unknown, shift: unknown, { axis }: Options) => {
    const whole = toView(value, 'a');
    const a = isAbsent(axis) ? reshaped(whole, [whole.size]) : whole;
    const [shifts, axes] = [
      toIntegers(shift, 'shift'),
      toIntegers(axis ?? 0, 'axis').map((each) => toAxis(each, a.shape.length)),
    ];
    const totals = a.shape.map(() => 0);
    for (const i of allAxes(broadcastShapes([axes.length], [shifts.length], 'shift')[0]))
      totals[axes[i % axes.length]] += shifts[i % shifts.length];
    const move = (to: View, from: View, along: number): void => {
      const length = a.shape[along];
      const by = ((totals[along] % length) + length) % length;
      if (along === a.shape.length) copyInto(to, from);
      else
        for (const [start, source, count] of [
          [by, 0, length - by],
          [0, length - by, by],
        ])
          if (count > 0)
            move(sliceAxis(to, along, start, count), sliceAxis(from, along, source, count), along + 1);
    };
    const target = allocate(a.shape, a.dtype);
    move(target, a, 0);
    return wrap(reshaped(target, whole.shape));
  },
);
