// Quantiles and medians: of lanes, by key and over windows.

import { addon } from '../addon/binary.js';
import { runRoutine } from '../addon/routines.js';
import { toArrayResult, toOut } from '../args/arrays.js';
import { isAbsent } from '../args/axes.js';
import { toNumericView, toOrderedView } from '../args/operands.js';
import { toChoice, type Options } from '../args/options.js';
import { describe, expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { allocate, scalarView } from '../memory/allocate.js';
import { asDType, copyInto, flatRun, reshaped } from '../memory/copying.js';
import { mapped, missingIn, retyped, setWhere, ticksOf } from '../memory/mapping.js';
import {
  BOOL,
  FLOAT64,
  floatOf,
  INT32,
  INT64,
  isTime,
  Kind,
  UINT64,
  type DTypeInfo,
} from '../view/dtypes.js';
import { isScalar, readElement } from '../view/elements.js';
import { broadcastView, lanesLast, moveAxisLast, movedAxes, padAxes, permute } from '../view/reshaping.js';
import { sliceView } from '../view/slicing.js';
import { NAT } from '../view/times.js';
import { sizeOf, type View } from '../view/view.js';
import { codesOf, forCall } from '../compute/keys/key.js';
import { runFolds } from './drivers.js';
import { checkMinCount, isComplete, keyArguments, NO_KEY, windowArguments } from './grouping.js';
import { progression } from '../compute/indexing/indices.js';
import { countTrue, foldAll } from '../compute/numeric/fold-all.js';
import {
  checkNoneEmpty,
  keptShape,
  parseReducing,
  REDUCE_OPTIONS,
  toResult,
  withoutMissing,
  type Reducing,
} from './reduce.js';
import { takeAlongLanes } from '../compute/indexing/scatter.js';
import { stableOrder } from '../compute/ordering/sorting.js';
import { takeAlong } from '../compute/indexing/take.js';
import { spreadNat } from './time-folds.js';
import { weightsAlong } from './weights.js';

/** The order is that of QuantileMethod in native/folds/quantile.h, where the median comes next. */
const METHODS = [
  'linear',
  'hazen',
  'weibull',
  'median_unbiased',
  'normal_unbiased',
  'interpolated_inverted_cdf',
  'averaged_inverted_cdf',
  'midpoint',
  'inverted_cdf',
  'closest_observation',
  'lower',
  'higher',
  'nearest',
] as const;
const MEDIAN = METHODS.length;
/** From here on, a method picks one of the values. */
const FIRST_PICKING = METHODS.indexOf('inverted_cdf');

export const QUANTILE_OPTIONS = [...REDUCE_OPTIONS, 'where', 'method', 'weights'];

/** The results for each of the 1-D `fractions`, which come first, with reduced axes as length 1. */
function select(call: Reducing, fractions: View, method: number, skipsNan: boolean, dtype: DTypeInfo): View {
  const { a, grouping } = call;
  checkMinCount(grouping, dtype);
  const gaps = isTime(dtype) ? missingIn(a) : undefined;
  // The addon is exact in int64, and flipping the top bit keeps the order of uint64 in it.
  const flipped = (view: View): View => mapped('bitwiseXor', INT64, view, NAT);
  const work = dtype.big ? INT64 : dtype;
  const shape = grouping ? call.shape : keptShape(call);
  const results = allocate([fractions.size, ...shape], work);
  const arrays = [moveAxisLast(results, 0), dtype === UINT64 ? flipped(a) : ticksOf(a)];
  const wanted = [
    method,
    skipsNan,
    dtype.kind === Kind.Datetime,
    fractions,
    gaps ? withoutMissing(call, gaps).mask : call.mask,
  ];
  if (grouping?.window)
    isComplete(
      runRoutine(
        'quantileWindows',
        ...wanted,
        ...keyArguments(grouping),
        ...windowArguments(grouping.window),
        ...arrays,
      ),
      grouping,
    );
  else
    runRoutine('quantile', ...wanted, ...(grouping ? keyArguments(grouping) : NO_KEY), call.axes, ...arrays);
  if (gaps && !skipsNan) spreadNat(results, { ...call, shape }, gaps);
  return dtype === UINT64 ? asDType(flipped(results), dtype) : retyped(results, dtype);
}

function toWeightsOf(call: Reducing, options: Options): View {
  if (options.method !== 'inverted_cdf')
    throw new ValueError(
      expected('method', "'inverted_cdf', the one that takes weights", describe(options.method ?? 'linear')),
    );
  if (call.grouping?.window) throw typeError('weights: they are not supported with window');
  const weights = weightsAlong(call, options.weights, !isAbsent(options.axis) || call.grouping !== undefined);
  if (
    weights.size > 0 &&
    !(
      (foldAll('min', weights, FLOAT64) as number) >= 0 &&
      (foldAll('max', weights, FLOAT64) as number) < Infinity
    )
  )
    throw new ValueError(expected('weights', 'finite values of 0 or more', 'some that are not'));
  return weights;
}

/** The least value at which the running weight reaches each fraction of the total. */
function selectWeighted(call: Reducing, fractions: View, weights: View, skipsNan: boolean): View {
  const { a, axes, count } = call;
  const key = call.grouping?.key;
  const asLanes = (view: View): View => reshaped(lanesLast(view, axes), [a.size / count, count]);
  const gaps = missingIn(a);
  const taken = call.mask;
  const counted = withoutMissing(call, gaps).mask;
  const order = stableOrder(asLanes(a), 1);
  const values = takeAlongLanes(asLanes(a), order, 1);
  const sortedWeights = takeAlongLanes(
    asLanes(counted ? mapped('select', FLOAT64, counted, weights, 0) : weights),
    order,
    1,
  );
  // Each group of each lane is a group of one long lane.
  const each = key?.count ?? 1;
  const firsts = reshaped(progression(0, order.shape[0], each), [order.shape[0], 1]);
  const groups = key
    ? mapped('add', INT32, firsts, reshaped(takeAlong(codesOf(key), flatRun(order)), order.shape))
    : broadcastView(firsts, order.shape, 'a');
  const size = order.shape[0] * each;
  const codes = flatRun(groups, INT32);
  const grouping = { axis: 0, key: forCall({ codes, count: size, categories: firsts }), window: undefined };
  const byGroup = (op: 'min' | 'max' | 'sum', terms: View, mask?: View): View => {
    const target = allocate([size], op === 'min' ? INT64 : FLOAT64);
    runFolds({ axes: [0], grouping }, { kernel: op, work: target.dtype, out: target, a: terms, mask });
    return target;
  };
  const running = allocate([a.size], FLOAT64);
  runRoutine(
    'scanByKey',
    addon.scanOps.sum,
    FLOAT64.code,
    false,
    ...keyArguments(grouping),
    running,
    flatRun(sortedWeights),
    0,
    undefined,
  );
  const totals = byGroup('max', running);
  const inOrder = (flags: View): View =>
    flatRun(takeAlongLanes(asLanes(broadcastView(flags, a.shape, 'where')), order, 1));
  const sortedGaps = gaps && inOrder(taken ? mapped('logicalAnd', BOOL, gaps, taken) : gaps);
  const known = counted && inOrder(counted);
  const isEmpty = mapped('isnan', FLOAT64, byGroup('max', running, known));
  if (countTrue(mapped('less', BOOL, isEmpty, mapped('equal', FLOAT64, totals, 0))) > 0)
    throw new ValueError(expected('weights', 'a total other than zero', 'zero'));
  if (sortedGaps && !skipsNan)
    setWhere(isEmpty, mapped('less', FLOAT64, 0, byGroup('sum', sortedGaps)), true);

  const shares = mapped('divide', FLOAT64, running, takeAlong(totals, flatRun(codes, INT64)));
  const results = allocate([fractions.size, size], a.dtype);
  for (let i = 0; i < fractions.size; i++) {
    const reaches = mapped(
      'lessEqual',
      FLOAT64,
      Math.max(fractions.at(fractions.offset + i) as number, Number.MIN_VALUE),
      shares,
    );
    copyInto(
      sliceView(results, [i]),
      takeAlong(flatRun(values), byGroup('min', progression(0, a.size), reaches), 0, 'clip'),
    );
  }
  if (a.dtype.kind >= Kind.Float) setWhere(ticksOf(results), isEmpty, isTime(a.dtype) ? NAT : NaN);
  const kept = a.shape.filter((_, axis) => !axes.includes(axis));
  if (!key) return results;
  return permute(
    reshaped(results, [fractions.size, ...kept, each]),
    movedAxes(kept.length + 2, [kept.length + 1], [axes[0] + 1]),
  );
}

function toFractions(q: unknown, whole: number): View {
  const given = toNumericView(q, 'q');
  if (given.shape.length > 2)
    throw new ValueError(expected('q', 'a number or a list', `shape ${formatShape(given.shape)}`));
  const fractions = mapped('divide', FLOAT64, given, whole);
  for (let i = 0; i < fractions.size; i++) {
    const fraction = fractions.at(i) as number;
    if (!(fraction >= 0 && fraction <= 1))
      throw new ValueError(expected('q', `values from 0 to ${whole}`, String(fraction * whole)));
  }
  return fractions;
}

/** `whole` is what stands for all of the values: 1, or 100. */
export function quantilesOf(
  value: unknown,
  q: unknown,
  whole: number,
  skipsNan: boolean,
  options: Options,
): unknown {
  const a = toOrderedView(value, 'a');
  const fractions = toFractions(q, whole);
  const method = METHODS.indexOf(toChoice(options.method, 'method', METHODS));
  const call = parseReducing(a, { ...options, out: undefined }, options.axis, true);
  const shape = [...fractions.shape, ...call.shape];
  const out = toOut(options.out, shape);
  const picks = method >= FIRST_PICKING || isTime(a.dtype);
  const dtype = picks ? a.dtype : isScalar(q) ? floatOf(a.dtype) : FLOAT64;
  if (dtype.kind < Kind.Float && sizeOf(shape) > 0) checkNoneEmpty(call);
  const weights = options.weights === undefined ? undefined : toWeightsOf(call, options);
  const flat = flatRun(fractions);
  const results = reshaped(
    weights && a.size > 0
      ? selectWeighted(call, flat, weights, skipsNan)
      : select(call, flat, method, skipsNan, dtype),
    shape,
  );
  return call.lone && !out && isScalar(q)
    ? readElement(results, results.offset)
    : toArrayResult(results, out, options.out);
}

export function medianOf(value: unknown, skipsNan: boolean, options: Options): unknown {
  const call = parseReducing(toOrderedView(value, 'a'), options, options.axis, true);
  const { dtype } = call.a;
  const half = padAxes(scalarView(0.5, FLOAT64, 'q'), 1);
  return toResult(
    call,
    reshaped(select(call, half, MEDIAN, skipsNan, isTime(dtype) ? dtype : floatOf(dtype)), call.shape),
  );
}
