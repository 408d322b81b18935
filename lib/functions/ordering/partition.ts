import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { PartitionOptions } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import type { Options } from '../../args/options.js';
import { partitionOrder, sorted, toSorted } from '../../compute/ordering/sorting.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { define } from '../../dispatch/define.js';
import { flatRun, reshaped } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type PartitionCall<T extends Timing> = <A extends ArrayInput>(
  a: A,
  kth: ArrayInput,
  options?: Takes<T, PartitionOptions> | number | null,
) => Gives<T, NDArray<DTypeOf<A>>>;

/**
 * A copy in which the element at `kth` is the one that a sort would put there. None before it is greater,
 * and none after it is less.
 *
 * @param a The array, which is not changed.
 * @param kth A position, or a list of them.
 * @returns An array of the same dtype.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If `kth` is out of range.
 * @example
 * np.partition([9, 1, 5, 3], 1).get(1); // => 3
 * @see numpy.partition
 */
export const partition: Heavy<'partition', PartitionCall<'now'>, PartitionCall<'later'>> = define(
  {
    name: 'partition',
    args: ['a', 'kth'],
    options: ['axis', 'kind'],
    bare: 'axis',
    relevant: ['a'],
    probes: ({ matrix }) => [[matrix, 1]],
  },
  (value: unknown, kth: unknown, options: Options) => {
    const [a, axis] = toSorted(value, options);
    const order = partitionOrder(a, axis, kth);
    return wrap(
      order ? reshaped(takeAlong(reshaped(a, [a.size]), flatRun(order)), a.shape) : sorted(a, axis),
    );
  },
);
