import type { ArrayInput } from '../../../types/arrays.js';
import type { PartitionOptions } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import type { Options } from '../../args/options.js';
import { partitionOrder, stableOrder, toSorted } from '../../compute/ordering/sorting.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type ArgpartitionCall<T extends Timing> = (
  a: ArrayInput,
  kth: ArrayInput,
  options?: Takes<T, PartitionOptions> | number | null,
) => Gives<T, NDArray<'int64'>>;

/**
 * The positions that would partition the array, as `partition` does.
 *
 * @param a The array, which is not changed.
 * @param kth A position, or a list of them.
 * @returns An int64 array of the same shape.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If `kth` is out of range.
 * @example
 * np.argpartition([9, 1, 5, 3], 1).get(1); // => 3n
 * @see numpy.argpartition
 */
export const argpartition: Heavy<'argpartition', ArgpartitionCall<'now'>, ArgpartitionCall<'later'>> = define(
  {
    name: 'argpartition',
    args: ['a', 'kth'],
    options: ['axis', 'kind'],
    bare: 'axis',
    relevant: ['a'],
    probes: ({ matrix }) => [[matrix, 1]],
  },
  (value: unknown, kth: unknown, options: Options) => {
    const [a, axis] = toSorted(value, options);
    return wrap(partitionOrder(a, axis, kth) ?? stableOrder(a, axis));
  },
);
