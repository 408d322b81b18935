// unique and setdiff1d.

import type { ArrayInput, DTypeOf, Given, NoOptions, Only } from '../../types/arrays.js';
import type { Moving } from '../../types/functions.js';
import type { Optional } from '../../types/options.js';
import type { Gives, Heavy, Takes, Timing } from '../../types/timing.js';
import { isAbsent, toAxis } from '../args/axes.js';
import { toNumericView } from '../args/operands.js';
import { toFlag, type Options } from '../args/options.js';
import { allocate } from '../array/allocate.js';
import { copyOf, flatRun, reshaped } from '../array/copying.js';
import { BOOL, INT64, Kind } from '../array/dtypes.js';
import { scalarView } from '../array/elements.js';
import { wrap, type NDArray } from '../array/ndarray.js';
import { movedAxes, permute, sliceAxis } from '../array/reshaping.js';
import { sliceView } from '../array/slicing.js';
import type { View } from '../array/view.js';
import { define } from '../dispatch/define.js';
import * as engine from '../native/engine.js';
import { compare } from './elementwise.js';
import { progression, truePositions } from './indices.js';
import { findPlaces, sorted } from './searching.js';
import { takeAlong } from './selecting.js';
import { countTrue } from './truth.js';

function stableOrder(run: View): View {
  return engine.argsort(allocate(run.shape, INT64), run);
}

/** Whether each element (1-D) or row (2-D) of a sorted array differs from the one before it. */
function groupStarts(inOrder: View, equalNan: boolean): View {
  const { dtype, shape } = inOrder;
  const starts = allocate([shape[0]], BOOL);
  if (shape[0] === 0) return starts;
  starts.data[0] = 1;
  const [rest, later, earlier] = [
    sliceAxis(starts, 0, 1, shape[0] - 1),
    sliceAxis(inOrder, 0, 1, shape[0] - 1),
    sliceAxis(inOrder, 0, 0, shape[0] - 1),
  ];
  if (shape.length > 1) {
    engine.reduce({ op: 'any', work: BOOL }, rest, compare('notEqual', later, earlier), [1]);
    return starts;
  }
  engine.map('notEqual', dtype, rest, [later, earlier]);
  if (equalNan && dtype.kind === Kind.Float) {
    const firstNan = Number(findPlaces(inOrder, scalarView(NaN, dtype, 'ar'), false).data[0]);
    (starts.data as Uint8Array).fill(0, firstNan + 1);
  }
  return starts;
}

/** The distinct elements, ascending. */
export function distinct(view: View, equalNan = true): View {
  const inOrder = sorted(reshaped(view, [view.size]));
  const isStart = groupStarts(inOrder, equalNan);
  return countTrue(isStart) === inOrder.size ? inOrder : takeAlong(inOrder, truePositions(isStart));
}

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
  return takeAlong(numbers, stableOrder(order));
}

function findUnique(value: unknown, options: Options): unknown {
  const ar = toNumericView(value, 'ar');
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
  /** Also return where each unique value first occurs. */
  returnIndex: boolean;
  /** Also return the indices that rebuild the array from the unique values. */
  returnInverse: boolean;
  /** Also return how often each occurs. */
  returnCounts: boolean;
  /** Find unique slices along this axis instead of unique elements. */
  axis: number | null;
  /** Whether all NaNs count as one value; true by default. */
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

/** The distinct values, ascending. With any `return…` option, a list that starts with them. */
export const unique: Heavy<'unique', UniqueCall<'now'>, UniqueCall<'later'>> = define(
  {
    name: 'unique',
    args: ['ar'],
    options: ['returnIndex', 'returnInverse', 'returnCounts', 'axis', 'equalNan'],
    relevant: ['ar'],
  },
  findUnique,
);

/** The distinct values of `ar1` that are not in `ar2`: ascending, or in order with `assumeUnique`. */
export const setdiff1d: Moving<'setdiff1d', [ar2: ArrayInput], Optional<{ assumeUnique: boolean }>> = define(
  { name: 'setdiff1d', args: ['ar1', 'ar2'], options: ['assumeUnique'], relevant: ['ar1', 'ar2'] },
  (first: unknown, second: unknown, options: Options) => {
    const [ar1, ar2] = [toNumericView(first, 'ar1'), toNumericView(second, 'ar2')];
    const candidates = toFlag(options.assumeUnique, 'assumeUnique') ? flatRun(ar1) : distinct(ar1);
    // Values that do not survive the cast to ar1's dtype cannot be in ar1, and the rest compare exactly.
    const cast = flatRun(ar2, ar1.dtype);
    const unwanted = sorted(
      ar1.dtype === ar2.dtype ? cast : takeAlong(cast, truePositions(compare('equal', cast, flatRun(ar2)))),
    );
    if (unwanted.size === 0) return wrap(copyOf(candidates));
    const nearest = takeAlong(unwanted, findPlaces(unwanted, candidates, false), 0, 'clip');
    return wrap(takeAlong(candidates, truePositions(compare('notEqual', nearest, candidates))));
  },
);
