// histogram and bincount.

import type { ArrayInput, DTypeOf, Given, NoOptions, Only } from '../../types/arrays.js';
import type { ResultRules, TypedArray } from '../../types/dtypes.js';
import type { Optional } from '../../types/options.js';
import type { Gives, Heavy, Takes, Timing } from '../../types/timing.js';
import { isList, unwrapShort } from '../args/axes.js';
import { toNumericView } from '../args/operands.js';
import { toCount, toFlag, toNumber, type Options } from '../args/options.js';
import { allocate, allocateZeros } from '../array/allocate.js';
import { asDType, copyOf, flatRun } from '../array/copying.js';
import { accumulatorOf, FLOAT32, FLOAT64, floatOf, INT64, Kind } from '../array/dtypes.js';
import { isScalar, scalarView } from '../array/elements.js';
import { wrap, type NDArray } from '../array/ndarray.js';
import { sliceAxis } from '../array/reshaping.js';
import { sameShape, type View } from '../array/view.js';
import { define } from '../dispatch/define.js';
import { describe, expected, formatShape, typeError, ValueError } from '../errors.js';
import * as engine from '../native/engine.js';
import { compare } from './elementwise.js';
import { castExactly, toIndices } from './indices.js';
import { evenlySpaced } from './ranges.js';
import { foldAll } from './truth.js';

function toWeights(value: unknown, values: View): View | undefined {
  if (value === undefined) return undefined;
  const weights = toNumericView(value, 'weights');
  if (sameShape(weights.shape, values.shape)) return weights;
  throw new ValueError(expected('weights', `shape ${formatShape(values.shape)}`, formatShape(weights.shape)));
}

function neighbours(edges: View): [lower: View, upper: View] {
  return [sliceAxis(edges, 0, 0, edges.size - 1), sliceAxis(edges, 0, 1, edges.size - 1)];
}

function toRange(a: View, given: unknown): number[] {
  const range = unwrapShort(given);
  if (range === undefined)
    return a.size === 0 ? [0, 1] : [Number(foldAll('min', a)), Number(foldAll('max', a))];
  if (!isList(range) || range.length !== 2)
    throw typeError(expected('range', 'a list of a lowest and a highest value', describe(range)));
  return [toNumber(range[0], 'range'), toNumber(range[1], 'range')];
}

function evenEdges(a: View, bins: number, range: unknown): View {
  let [lowest, highest] = toRange(a, range);
  if (!(Number.isFinite(lowest) && Number.isFinite(highest) && lowest <= highest)) {
    throw new ValueError(
      expected(
        range === undefined ? 'a' : 'range',
        'a finite range, lowest first',
        formatShape([lowest, highest]),
      ),
    );
  }
  const dtype = floatOf(a.dtype);
  // Bounds found in float32 data are float32 themselves, and NumPy then spaces the edges in it.
  const spacing = range === undefined && a.size > 0 ? dtype : FLOAT64;
  if (lowest === highest)
    [lowest, highest] = [lowest - 0.5, highest + 0.5].map(spacing === FLOAT32 ? Math.fround : Number);
  const edges = asDType(evenlySpaced(lowest, highest, bins + 1, true, spacing), dtype);
  if (foldAll('all', compare('less', ...neighbours(edges))) === 0) {
    throw new ValueError(
      expected('bins', `few enough that their edges differ from ${lowest} to ${highest}`, String(bins)),
    );
  }
  return edges;
}

function givenEdges(bins: unknown): View {
  const edges = copyOf(toNumericView(bins, 'bins'));
  if (edges.shape.length !== 1 || edges.size === 0)
    throw new ValueError(
      expected('bins', 'a count or a 1-D list of edges', `shape ${formatShape(edges.shape)}`),
    );
  if (foldAll('all', compare('lessEqual', ...neighbours(edges))) === 0)
    throw new ValueError(expected('bins', 'edges that ascend', 'some that do not'));
  return edges;
}

function toDensity(counts: View, edges: View): View {
  const widths = engine.map(
    'subtract',
    floatOf(edges.dtype),
    allocate(counts.shape, FLOAT64),
    neighbours(edges).reverse(),
  );
  engine.map('divide', FLOAT64, widths, [counts, widths]);
  return engine.map('divide', FLOAT64, widths, [
    widths,
    scalarView(foldAll('sum', counts), FLOAT64, 'weights'),
  ]);
}

function makeHistogram(value: unknown, options: Options): NDArray[] {
  const a = toNumericView(value, 'a');
  const weights = toWeights(options.weights, a);
  const density = toFlag(options.density, 'density');
  const { bins = 10 } = options;
  const edges = isScalar(bins) ? evenEdges(a, toCount(bins, 'bins', 1), options.range) : givenEdges(bins);
  // 64-bit integers are compared as they are, if the edges allow it.
  const exactEdges = a.dtype.big && !isScalar(bins) ? castExactly(edges, a.dtype) : undefined;
  const dtype = accumulatorOf(weights?.dtype ?? INT64);
  const totals = allocateZeros([edges.size - 1], dtype.kind === Kind.Float ? FLOAT64 : INT64);
  const counts = asDType(engine.tally(totals, a, exactEdges ?? flatRun(edges, FLOAT64), weights), dtype);
  return [wrap(density ? toDensity(counts, edges) : counts), wrap(edges)];
}

export type HistogramOptions = Optional<{
  /** How many equal bins (10 by default), or their edges. */
  bins: number | ArrayInput;
  /** Where equal bins start and end; by default the data's extremes. */
  range: readonly [number, number] | NDArray | TypedArray;
  /** Scale the counts so that the area under them is 1. */
  density: boolean;
  /** What each value adds to its bin. */
  weights: ArrayInput;
}>;

type Counts<O> = NDArray<
  Given<O, 'density'> extends infer Flag
    ? Flag extends true
      ? 'float64'
      : Given<O, 'weights'> extends infer W
        ? W extends undefined
          ? 'int64'
          : ResultRules['sum'][DTypeOf<W>]
        : never
    : never
>;
type Edges<A, Bins> = NDArray<
  Bins extends number | bigint | undefined ? ResultRules['mean'][DTypeOf<A>] : DTypeOf<Bins>
>;

export type HistogramCall<T extends Timing> = <
  A extends ArrayInput,
  const O extends Takes<T, HistogramOptions> = NoOptions,
>(
  a: A,
  options?: Only<O, Takes<T, HistogramOptions>> & Takes<T, HistogramOptions>,
) => Gives<T, [counts: Counts<O>, edges: Edges<A, Given<O, 'bins'>>]>;

/** `[counts, edges]`. A bin includes its lower edge, and the last one its upper edge too. */
export const histogram: Heavy<'histogram', HistogramCall<'now'>, HistogramCall<'later'>> = define(
  {
    name: 'histogram',
    args: ['a'],
    options: ['bins', 'range', 'density', 'weights'],
    relevant: ['a', 'bins', 'weights'],
  },
  makeHistogram,
);

export type BincountOptions = Optional<{ weights: ArrayInput; minlength: number }>;

export type BincountCall<T extends Timing> = <const O extends Takes<T, BincountOptions> = NoOptions>(
  x: ArrayInput,
  options?: Only<O, Takes<T, BincountOptions>> & Takes<T, BincountOptions>,
) => Gives<
  T,
  NDArray<Given<O, 'weights'> extends infer W ? (W extends undefined ? 'int64' : 'float64') : never>
>;

/** How often each of 0, 1, 2, … occurs, or the total of its weights. */
export const bincount: Heavy<'bincount', BincountCall<'now'>, BincountCall<'later'>> = define(
  { name: 'bincount', args: ['x'], options: ['weights', 'minlength'], relevant: ['x', 'weights'] },
  (value: unknown, options: Options) => {
    const given = toNumericView(value, 'x');
    if (given.shape.length !== 1)
      throw new ValueError(expected('x', 'one axis', `shape ${formatShape(given.shape)}`));
    const x = given.dtype.kind === Kind.Float ? toIndices(given, 'x') : given;
    const weights = toWeights(options.weights, x);
    let length = toCount(options.minlength ?? 0, 'minlength');
    if (x.size > 0) {
      const lowest = x.dtype.kind === Kind.Signed ? Number(foldAll('min', x)) : 0;
      if (lowest < 0) throw new ValueError(expected('x', 'no negative value', String(lowest)));
      length = Math.max(length, Number(foldAll('max', x)) + 1);
    }
    return wrap(engine.tally(allocateZeros([length], weights ? FLOAT64 : INT64), x, undefined, weights));
  },
);
