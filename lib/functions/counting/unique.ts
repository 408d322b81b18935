import type { ArrayInput, DTypeOf, Given, NoOptions, Only } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { isAbsent, toAxis } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toOrderedView } from '../../args/operands.js';
import { toFlag, type Options } from '../../args/options.js';
import { distinct, groupStarts } from '../../compute/ordering/distinct.js';
import { progression, truePositions } from '../../compute/indexing/indices.js';
import { scatterInto } from '../../compute/indexing/scatter.js';
import { sorted, stableOrder } from '../../compute/ordering/sorting.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { define } from '../../dispatch/define.js';
import { wholeArrayProbes } from '../../families/probes.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import { flatRun, reshaped } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { INT64 } from '../../view/dtypes.js';
import { movedAxes, permute, sliceAxis } from '../../view/reshaping.js';
import { sliceView } from '../../view/slicing.js';
import type { View } from '../../view/view.js';
import * as engine from '../../addon/engine.js';

/** Stable sorts by each column, from the last to the first, order whole rows. */
function orderOfRows(rows: View): View {
  let order = progression(0, rows.shape[0]);
  for (let column = rows.shape[1] - 1; column >= 0; column--) {
    order = takeAlong(order, stableOrder(takeAlong(sliceView(rows, [':', column]), order)));
  }
  return order;
}

function groupSizes(starts: View, total: number): View {
  const sizes = allocate(starts.shape, INT64);
  const last = starts.size - 1;
  if (last < 0) return sizes;
  engine.map('subtract', INT64, sliceAxis(sizes, 0, 0, last), [
    sliceAxis(starts, 0, 1, last),
    sliceAxis(starts, 0, 0, last),
  ]);
  sizes.data[last] = BigInt(total) - (starts.data[last] as bigint);
  return sizes;
}

/** For each element in its original place, the number of its group. */
function groupNumbers(isStart: View, order: View): View {
  const numbers = allocate(order.shape, INT64);
  engine.scan({ op: 'sum', work: INT64, skipsNan: false }, numbers, isStart, 0, false);
  engine.map('subtract', INT64, numbers, [numbers, scalarView(1, INT64, 'ar')]);
  const inPlace = allocate(order.shape, INT64);
  scatterInto(inPlace, [order], numbers);
  return inPlace;
}

function findUnique(value: unknown, options: Options): unknown {
  const ar = toOrderedView(value, 'ar');
  const [index, inverse, counts] = ['returnIndex', 'returnInverse', 'returnCounts'].map((name) =>
    toFlag(options[name], name),
  );
  const equalNan = toFlag(options.equalNan, 'equalNan', true);
  const axis = isAbsent(options.axis) ? undefined : toAxis(options.axis, ar.shape.length);
  const byRows = axis !== undefined && ar.shape.length > 1;
  if (!byRows && !index && !inverse && !counts) return wrap(distinct(ar, equalNan));

  const items = byRows
    ? reshaped(permute(ar, movedAxes(ar.shape.length, [axis], [0])), [
        ar.shape[axis],
        ar.size / ar.shape[axis] || 0,
      ])
    : flatRun(ar);
  const order = byRows ? orderOfRows(items) : index || inverse ? stableOrder(items) : undefined;
  const inOrder = order ? takeAlong(items, order) : sorted(items);
  const isStart = groupStarts(inOrder, equalNan);
  const starts = truePositions(isStart);
  const results = [
    byRows && order ? takeAlong(ar, takeAlong(order, starts), axis) : takeAlong(inOrder, starts),
  ];
  if (order && index) results.push(takeAlong(order, starts));
  if (order && inverse)
    results.push(reshaped(groupNumbers(isStart, order), axis === undefined ? ar.shape : order.shape));
  if (counts) results.push(groupSizes(starts, items.shape[0]));
  return results.length === 1 ? wrap(results[0]) : results.map(wrap);
}

export type UniqueOptions = Optional<{
  /** Also return where each unique value first occurs. Default: false. */
  returnIndex: boolean;
  /** Also return the indices that rebuild the array from the unique values. Default: false. */
  returnInverse: boolean;
  /** Also return how often each occurs. Default: false. */
  returnCounts: boolean;
  /** Find unique slices along this axis instead of unique elements. Default: none. */
  axis: number | null;
  /** Whether all NaNs count as one value. Default: true. */
  equalNan: boolean;
}>;

type Extra<Flag> = Flag extends true ? [NDArray<'int64'>] : [];

type WithExtras<Values, Extras extends unknown[]> = Extras extends [] ? Values : [Values, ...Extras];

export type UniqueCall<T extends Timing> = <
  A extends ArrayInput,
  const O extends Takes<T, UniqueOptions> = NoOptions,
>(
  ar: A,
  options?: Only<O, Takes<T, UniqueOptions>> & Takes<T, UniqueOptions>,
) => Gives<
  T,
  WithExtras<
    NDArray<DTypeOf<A>>,
    [
      ...Extra<Given<O, 'returnIndex'>>,
      ...Extra<Given<O, 'returnInverse'>>,
      ...Extra<Given<O, 'returnCounts'>>,
    ]
  >
>;

/**
 * The distinct values, in ascending order.
 *
 * @param ar The array.
 * @returns An array. With any `return…` option, a list that starts with it, followed by int64 arrays in the
 * order below.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.unique([3, 1, 3]); // => [1, 3]
 * np.unique([3, 1, 3], { returnCounts: true }); // => [[1, 3], [1n, 2n]]
 * @see numpy.unique
 */
export const unique: Heavy<'unique', UniqueCall<'now'>, UniqueCall<'later'>> = define(
  {
    name: 'unique',
    args: ['ar'],
    options: ['returnIndex', 'returnInverse', 'returnCounts', 'axis', 'equalNan'],
    relevant: ['ar'],
    probes: wholeArrayProbes,
  },
  findUnique,
);
