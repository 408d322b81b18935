import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { KeyInput } from '../../../types/keys.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toChoice, toLimit, type Options } from '../../args/options.js';
import { takeAlongLanes } from '../../compute/indexing/scatter.js';
import { sortable, toSorted } from '../../compute/ordering/sorting.js';
import { topPositions } from '../../compute/ordering/top.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { runRoutine } from '../../addon/routines.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { takeAlong } from '../../compute/indexing/take.js';
import type { CallKey } from '../../compute/keys/key.js';
import { rowsOfEach } from '../../folds/counts.js';
import { joinAlong } from '../../compute/indexing/join.js';
import { keyArguments, toGrouping, type Grouping } from '../../folds/grouping.js';
import { allocate, allocateZeros } from '../../memory/allocate.js';
import { mapped, runningSum } from '../../memory/mapping.js';
import { INT64 } from '../../view/dtypes.js';
import { moveAxisLast, movedAxes, permute } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';

type TopKOptions = Optional<{
  /** The axis to choose along; `null` flattens the array first. Default: the last. */
  axis: number | null;
  /** A key for each element of a 1-D array. Each group then has its own best. Default: none. */
  by: KeyInput;
  /** Which end. Default: `'largest'`. */
  mode: 'largest' | 'smallest';
}>;

type TopKCall<T extends Timing> = <A extends ArrayInput>(
  a: A,
  k: number,
  options?: Takes<T, TopKOptions> | number | null,
) => Gives<T, [values: NDArray<DTypeOf<A>>, indices: NDArray<'int64'>]>;

function topRowsByKey(a: View, grouping: Grouping, k: number, largest: boolean): View {
  if (a.shape.length !== 1)
    throw new ValueError(expected('a', 'one axis, as there is a key', `shape ${formatShape(a.shape)}`));
  const sizes = mapped('minimum', INT64, rowsOfEach(grouping.key as CallKey), k);
  const edges = runningSum(joinAlong([allocateZeros([1], INT64), sizes], 0), INT64);
  const rows = allocate([Number(edges.at(sizes.size))], INT64);
  runRoutine('topByKey', largest, ...keyArguments(grouping), edges, rows, a);
  return rows;
}

/**
 * The `k` greatest or least elements, best first. Ties go by position, and NaN is chosen only when nothing
 * else is left.
 *
 * @param a The array.
 * @param k How many. More than there are gives all.
 * @returns `[values, indices]`, each with `k` along the axis. With `by` they are flat: group after group,
 * with fewer than `k` for a small one, and the indices are positions in `a`.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.topK([3, 9, NaN, 7], 2); // => [[9, 7], [1n, 3n]]
 * np.topK([3, 9, 5, 7], 1, { by: ['b', 'a', 'b', 'a'] }); // => [[9, 5], [1n, 2n]]
 */
export const topK: Heavy<'topK', TopKCall<'now'>, TopKCall<'later'>> = define(
  {
    name: 'topK',
    args: ['a', 'k'],
    options: ['axis', 'mode', 'by'],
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
    if (options.by !== undefined) {
      const rows = topRowsByKey(sortable(a, largest), toGrouping(a, options, axis), count, largest);
      return [wrap(takeAlong(a, rows)), wrap(rows)];
    }
    const ndim = a.shape.length;
    const positions = permute(
      topPositions(moveAxisLast(sortable(a, largest), axis), count, largest),
      movedAxes(ndim, [ndim - 1], [axis]),
    );
    return [wrap(takeAlongLanes(a, positions, axis)), wrap(positions)];
  },
);
