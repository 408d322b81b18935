// Means and variances.

import type { MapOp } from '../../types/addon.js';
import { checkNumeric, toNumericView, toView } from '../args/operands.js';
import { optionalDType, toNumber, type Options } from '../args/options.js';
import { foldAll } from '../compute/numeric/fold-all.js';
import { expected, typeError, ValueError } from '../base/errors.js';
import { allocate, scalarView } from '../memory/allocate.js';
import { asDType, reshaped } from '../memory/copying.js';
import { BOOL, computedAs, FLOAT64, floatOf, Kind, promote, type DTypeInfo } from '../view/dtypes.js';
import { checkBroadcast, sliceAxis } from '../view/reshaping.js';
import type { View } from '../view/view.js';
import { countTermsInto } from './counts.js';
import type { Fold } from './descriptor.js';
import { runFolds, type FoldSettings } from './drivers.js';
import { checkMinCount } from './grouping.js';
import { foldInto, keptShape, parseReducing, REDUCE_OPTIONS, toResult, type Reducing } from './reduce.js';
import { timeDTypeOf } from '../compute/times/time-arithmetic.js';
import { meanOfTimes } from './time-folds.js';
import * as engine from '../addon/engine.js';

export const MEAN_OPTIONS = [...REDUCE_OPTIONS, 'dtype', 'where'];

function constant(value: number): View {
  return scalarView(value, FLOAT64, 'value');
}

/** In float64, as NumPy divides a total by a count, and in place. */
function update(op: MapOp, target: View, ...others: View[]): View {
  return engine.map(op, FLOAT64, target, [target, ...others]);
}

/** How many terms each result has: one number, or an array of the result's shape. */
export function countTerms(call: Reducing, skipsNan: boolean): View {
  if (!call.grouping && !skipsNan && !call.mask) return constant(call.count);
  const counts = allocate(call.shape, FLOAT64);
  countTermsInto(counts, call, skipsNan);
  return counts;
}

function average(call: Reducing, job: engine.FoldWork, counts: View): View {
  const totals = allocate(call.shape, job.work);
  foldInto(totals, call, job);
  return update('divide', totals, counts);
}

function parseStatistic(
  value: unknown,
  options: Options,
  nanAware: boolean,
): [call: Reducing, dtype: DTypeInfo, skipsNan: boolean] {
  const a = toNumericView(value, 'a');
  const skipsNan = nanAware && a.dtype.kind === Kind.Float;
  const call = parseReducing(a, options, options.axis, !skipsNan);
  if (skipsNan && call.out && call.out.dtype.kind < Kind.Float)
    throw typeError(expected('out', 'a float dtype, as the input has', call.out.dtype.name));
  const wider = call.out?.dtype.kind === Kind.Float ? call.out.dtype : BOOL;
  return [
    call,
    checkNumeric(optionalDType(options.dtype) ?? promote(floatOf(a.dtype), wider), 'dtype'),
    skipsNan,
  ];
}

function hasNan(a: View): boolean {
  const isIn = (part: View): boolean => Number.isNaN(foldAll('min', part, computedAs(a.dtype)));
  // Where there are any, a look at the start mostly finds one.
  const rows = Math.floor(a.shape[0] / 64);
  return a.size > 0 && ((rows >= 64 && isIn(sliceAxis(a, 0, 0, rows))) || isIn(a));
}

function groupedStatistic(
  { kernel, work, skipsNan, option }: FoldSettings,
  call: Reducing,
  dtype: DTypeInfo,
): unknown {
  const out = allocate(call.shape, dtype);
  runFolds(call, { kernel, work, skipsNan, option, out, a: call.a, mask: call.mask });
  return toResult(call, out);
}

export function meanOf(fold: Fold, value: unknown, options: Options): unknown {
  const nanAware = fold.skipsNan === true;
  if (timeDTypeOf(value) && options.dtype === undefined) {
    const times = parseReducing(toView(value, 'a'), options, options.axis, true);
    checkMinCount(times.grouping, times.a.dtype);
    return toResult(times, meanOfTimes(times, nanAware));
  }
  const [call, dtype, skipsNan] = parseStatistic(value, options, nanAware);
  const work = computedAs(dtype);
  if (skipsNan && work.kind !== Kind.Float)
    throw typeError(expected('dtype', 'float32 or float64', work.name));
  if (call.grouping && work.kind === Kind.Float) {
    const { a, count, grouping } = call;
    const isWhole = a.dtype.kind < Kind.Float && !a.dtype.big && count < 2 ** 31 && !grouping.window;
    const kernel = isWhole ? 'wholeMean' : (fold.kernel as string);
    return groupedStatistic({ kernel, work: FLOAT64, skipsNan }, call, dtype);
  }
  return toResult(
    call,
    asDType(average(call, { op: 'sum', work, skipsNan }, countTerms(call, skipsNan)), dtype),
  );
}

export function toDdof({ ddof, correction }: Options): number {
  if (ddof !== undefined && correction !== undefined)
    throw new ValueError('ddof: give either it or correction, which means the same');
  return ddof === undefined ? toNumber(correction ?? 0, 'correction') : toNumber(ddof, 'ddof');
}

/** Along axes it takes NumPy's two passes of pairwise sums, to have NumPy's bits. */
export function spreadOf(fold: Fold, takesRoot: boolean, value: unknown, options: Options): unknown {
  const nanAware = fold.skipsNan === true;
  const [call, dtype, skipsNan] = parseStatistic(value, options, nanAware);
  if (dtype.kind !== Kind.Float) throw typeError(expected('dtype', 'float32 or float64', dtype.name));
  if (takesRoot && call.out && call.out.dtype.kind < Kind.Float && nanAware)
    throw typeError(expected('out', 'a float dtype', call.out.dtype.name));
  const ddof = toDdof(options);
  if (call.grouping && options.mean !== undefined)
    throw typeError('mean: it has no meaning with by or window, where each entry has its own');
  // Windows with no gaps take a quicker loop. Skipping matters otherwise only if it leaves no degree of freedom.
  const isNeedless = skipsNan && call.grouping?.window && ddof <= 1 && !hasNan(call.a);
  if (call.grouping) {
    const kernel = fold.kernel as string;
    return groupedStatistic(
      { kernel, work: FLOAT64, skipsNan: skipsNan && !isNeedless, option: ddof },
      call,
      dtype,
    );
  }

  let center = options.mean === undefined ? undefined : toNumericView(options.mean, 'mean');
  if (center) checkBroadcast(center.shape, call.a.shape, 'mean');

  const counts = countTerms(call, skipsNan);
  center ??= reshaped(average(call, { op: 'sum', work: FLOAT64, skipsNan }, counts), keptShape(call));
  if (ddof !== 0) update('maximum', update('subtract', counts, constant(ddof)), constant(0));
  // With no degree of freedom left, NumPy's nan forms give NaN where the others divide by zero.
  if (skipsNan) engine.map('select', FLOAT64, counts, [counts, counts, constant(NaN)]);
  const spread = average(call, { op: 'sum', work: FLOAT64, skipsNan, center }, counts);
  return toResult(call, asDType(takesRoot ? update('sqrt', spread) : spread, dtype));
}
