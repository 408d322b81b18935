import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { takeAlongLanes, toLanePositions } from '../../compute/indexing/scatter.js';
import { define } from '../../dispatch/define.js';
import { reshaped } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type TakeAlongAxisOptions = Optional<{
  /** The axis to pick along; `null` flattens the array first. Default: the last. */
  axis: number | null;
}>;

type TakeAlongAxisCall<T extends Timing> = <A extends ArrayInput>(
  arr: A,
  indices: ArrayInput,
  options?: Takes<T, TakeAlongAxisOptions> | number | null,
) => Gives<T, NDArray<DTypeOf<A>>>;

/**
 * From each lane along an axis, the elements at its own positions, such as `argsort` gives.
 *
 * @param arr The array.
 * @param indices The positions, with as many axes as the array. The other axes broadcast.
 * @returns An array of `arr`'s dtype.
 * @throws {IndexError} If a position is out of range.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.takeAlongAxis([[10, 30], [40, 20]], [[1], [0]], 1); // => [[30], [40]]
 * @see numpy.take_along_axis
 */
export const takeAlongAxis: Heavy<
  'takeAlongAxis',
  TakeAlongAxisCall<'now'>,
  TakeAlongAxisCall<'later'>
> = define(
  {
    name: 'takeAlongAxis',
    args: ['arr', 'indices'],
    options: ['axis'],
    bare: 'axis',
    relevant: ['arr', 'indices'],
    probes: ({ matrix }) => [[matrix, [[1], [0], [3]], { axis: 1 }]],
  },
  (value: unknown, indices: unknown, { axis }: Options) => {
    const whole = toView(value, 'arr');
    const a = axis === null ? reshaped(whole, [whole.size]) : whole;
    return wrap(takeAlongLanes(a, ...toLanePositions(a, indices, axis)));
  },
);
