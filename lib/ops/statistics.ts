import type { MapOp } from '../../types/addon.js';
import type { Reduction } from '../../types/functions.js';
import type { MeanOptions, MedianOptions, VarianceOptions } from '../../types/options.js';
import { checkNumeric, toNumericView } from '../args/operands.js';
import { optionalDType, toNumber, type Options } from '../args/options.js';
import { allocate } from '../array/allocate.js';
import { asDType, copyInto, reshaped } from '../array/copying.js';
import { BOOL, FLOAT64, floatOf, INT64, Kind, promote, type DTypeInfo } from '../array/dtypes.js';
import { scalarView } from '../array/elements.js';
import { broadcastView, checkBroadcast } from '../array/reshaping.js';
import type { View } from '../array/view.js';
import { define } from '../dispatch/define.js';
import { expected, typeError, ValueError } from '../errors.js';
import * as engine from '../native/engine.js';
import { deliver, foldInto, keptShape, parseReducing, REDUCE_OPTIONS, type Reducing } from './reducing.js';

const MEAN_OPTIONS = [...REDUCE_OPTIONS, 'dtype', 'where'];

function constant(value: number): View {
  return scalarView(value, FLOAT64, 'value');
}

/** In float64, as NumPy divides a total by a count, and in place. */
function update(op: MapOp, target: View, ...others: View[]): View {
  return engine.map(op, FLOAT64, target, [target, ...others]);
}

/** How many terms each result has: one number, or an array of the result's shape. */
function countTerms(call: Reducing, skipsNan: boolean): View {
  const { a, mask } = call;
  if (!skipsNan && !mask) return constant(call.count);
  const counts = allocate(call.shape, FLOAT64);
  if (skipsNan || !mask) foldInto(counts, call, { op: 'countNumbers', work: INT64 });
  else
    engine.reduce(
      { op: 'countNonzero', work: INT64 },
      counts,
      broadcastView(mask, a.shape, 'where'),
      call.axes,
    );
  return counts;
}

function average(call: Reducing, job: Omit<engine.FoldWork, 'op'>, counts: View): View {
  const totals = allocate(call.shape, job.work);
  foldInto(totals, call, { op: 'sum', ...job });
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

function meanOf(nanAware: boolean, value: unknown, options: Options): unknown {
  const [call, work, skipsNan] = parseStatistic(value, options, nanAware);
  if (skipsNan && work.kind !== Kind.Float)
    throw typeError(expected('dtype', 'float32 or float64', work.name));
  return deliver(call, average(call, { work, skipsNan }, countTerms(call, skipsNan)));
}

function toDdof({ ddof, correction }: Options): number {
  if (ddof !== undefined && correction !== undefined)
    throw new ValueError('ddof: give either it or correction, which means the same');
  return ddof === undefined ? toNumber(correction ?? 0, 'correction') : toNumber(ddof, 'ddof');
}

/** Two passes, both in float64, so that a large mean costs no accuracy. */
function spreadOf(nanAware: boolean, takesRoot: boolean, value: unknown, options: Options): unknown {
  const [call, dtype, skipsNan] = parseStatistic(value, options, nanAware);
  if (dtype.kind !== Kind.Float) throw typeError(expected('dtype', 'float32 or float64', dtype.name));
  if (takesRoot && call.out && call.out.dtype.kind < Kind.Float && nanAware)
    throw typeError(expected('out', 'a float dtype', call.out.dtype.name));
  const ddof = toDdof(options);
  let center = options.mean === undefined ? undefined : toNumericView(options.mean, 'mean');
  if (center) checkBroadcast(center.shape, call.a.shape, 'mean');

  const counts = countTerms(call, skipsNan);
  center ??= reshaped(average(call, { work: FLOAT64, skipsNan }, counts), keptShape(call));
  if (ddof !== 0) update('maximum', update('subtract', counts, constant(ddof)), constant(0));
  // With no degree of freedom left, NumPy's nan forms give NaN where the others divide by zero.
  if (skipsNan) engine.map('select', FLOAT64, counts, [counts, counts, constant(NaN)]);
  const spread = average(call, { work: FLOAT64, skipsNan, center }, counts);
  return deliver(call, asDType(takesRoot ? update('sqrt', spread) : spread, dtype));
}

function defineSpread<Name extends string>(name: Name): Reduction<Name, 'mean', VarianceOptions> {
  const nanAware = name.startsWith('nan');
  return define(
    {
      name,
      args: ['a'],
      options: [...MEAN_OPTIONS, 'ddof', 'correction', 'mean'],
      bare: 'axis',
      relevant: nanAware ? ['a', 'out'] : ['a', 'where', 'out', 'mean'],
      fallsBackToMethod: !nanAware,
    },
    (a: unknown, options: Options) => spreadOf(nanAware, name.endsWith('std'), a, options),
  );
}

/** The arithmetic mean; NaN if there are no elements. */
export const mean: Reduction<'mean', 'mean', MeanOptions> = define(
  {
    name: 'mean',
    args: ['a'],
    options: MEAN_OPTIONS,
    bare: 'axis',
    relevant: ['a', 'where', 'out'],
    fallsBackToMethod: true,
  },
  (a: unknown, options: Options) => meanOf(false, a, options),
);

/** The mean of the elements that are not NaN. */
export const nanmean: Reduction<'nanmean', 'mean', MeanOptions> = define(
  { name: 'nanmean', args: ['a'], options: MEAN_OPTIONS, bare: 'axis', relevant: ['a', 'out'] },
  (a: unknown, options: Options) => meanOf(true, a, options),
);

/** The variance: squared distances from the mean, summed and divided by n - `ddof`. */
export const variance = defineSpread('var');
/** The standard deviation. */
export const std = defineSpread('std');
/** The variance of the elements that are not NaN. */
export const nanvar = defineSpread('nanvar');
/** The standard deviation of the elements that are not NaN. */
export const nanstd = defineSpread('nanstd');

/** The middle value, or the mean of the two middle ones; NaN if there is a NaN or no element. */
export const median: Reduction<'median', 'mean', MedianOptions> = define(
  { name: 'median', args: ['a'], options: REDUCE_OPTIONS, bare: 'axis', relevant: ['a', 'out'] },
  (a: unknown, options: Options) => {
    const call = parseReducing(toNumericView(a, 'a'), options, options.axis, true);
    const medians = allocate(keptShape(call), floatOf(call.a.dtype));
    if (call.count === 0) copyInto(medians, constant(NaN));
    else engine.median(medians, call.a, call.axes);
    return deliver(call, reshaped(medians, call.shape));
  },
);
