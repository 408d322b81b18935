import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toChoice, toLimit, type Options } from '../../args/options.js';
import { takeAlongLanes } from '../../compute/scatter.js';
import { sortable, toSorted } from '../../compute/sorting.js';
import { topPositions } from '../../compute/top.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { moveAxisLast, movedAxes, permute } from '../../view/reshaping.js';

type TopKOptions = Optional<{
  /** The axis to choose along; `null` flattens the array first. Default: the last. */
  axis: number | null;
  /** Which end. Default: `'largest'`. */
  mode: 'largest' | 'smallest';
}>;

type TopKCall<T extends Timing> = <A extends ArrayInput>(
  a: A,
  k: number,
  options?: Takes<T, TopKOptions> | number | null,
) => Gives<T, [values: NDArray<DTypeOf<A>>, indices: NDArray<'int64'>]>;

/**
 * The `k` greatest or least elements, best first. Ties go by position, and NaN is chosen only when nothing
 * else is left.
 *
 * @param a The array.
 * @param k How many. More than there are gives all.
 * @returns `[values, indices]`, each with `k` along the axis.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.topK([3, 9, NaN, 7], 2); // => [[9, 7], [1n, 3n]]
 */
export const topK: Heavy<'topK', TopKCall<'now'>, TopKCall<'later'>> = define(
  {
    name: 'topK',
    args: ['a', 'k'],
    options: ['axis', 'mode'],
    bare: 'axis',
    relevant: ['a'],
    probes: ({ gappy, vector }) => [
      [vector, 2],
      [gappy, 2, { axis: 0 }],
    ],
  },
  (value: unknown, k: unknown, options: Options) => {
    const [a, axis] = toSorted(value, options);
    const largest = toChoice(options.mode, 'mode', ['largest', 'smallest']) === 'largest';
    const count = Math.min(toLimit(k, 'k'), a.shape[axis]);
    const ndim = a.shape.length;
    const positions = permute(
      topPositions(moveAxisLast(sortable(a, largest), axis), count, largest),
      movedAxes(ndim, [ndim - 1], [axis]),
    );
    return [wrap(takeAlongLanes(a, positions, axis)), wrap(positions)];
  },
);
