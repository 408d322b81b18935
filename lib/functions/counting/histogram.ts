import type { ArrayInput, DTypeOf, Given, NoOptions, Only } from '../../../types/arrays.js';
import type { ResultRules, TypedArray } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import { toFlag, type Options } from '../../args/options.js';
import type { BIN_RULES } from '../../families/bin-rules.js';
import { toEdges, toWeights } from '../../families/bins.js';
import { castExactly } from '../../compute/indexing/indices.js';
import { foldAll } from '../../compute/numeric/fold-all.js';
import { define } from '../../dispatch/define.js';
import { wholeArrayProbes } from '../../families/probes.js';
import { allocateZeros, scalarView } from '../../memory/allocate.js';
import { asDType, flatRun } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { accumulatorOf, FLOAT64, floatOf, INT64, Kind } from '../../view/dtypes.js';
import { neighbours } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';
import * as engine from '../../addon/engine.js';

function toDensity(counts: View, edges: View): View {
  const widths = asDType(mapped('subtract', floatOf(edges.dtype), ...neighbours(edges).reverse()), FLOAT64);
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
  const edges = toEdges(a, options);
  // 64-bit integers are compared as they are, if the edges allow it.
  const exactEdges = a.dtype.big && typeof bins === 'object' ? castExactly(edges, a.dtype) : undefined;
  const dtype = accumulatorOf(weights?.dtype ?? INT64);
  const totals = allocateZeros([edges.size - 1], dtype.kind === Kind.Float ? FLOAT64 : INT64);
  const counts = asDType(engine.tally(totals, a, exactEdges ?? flatRun(edges, FLOAT64), weights), dtype);
  return [wrap(density ? toDensity(counts, edges) : counts), wrap(edges)];
}

export type HistogramOptions = Optional<{
  /** How many equal bins, their edges, or a rule: `'auto'`, `'fd'`, `'doane'`, `'scott'`, `'stone'`, `'rice'`, `'sturges'` or `'sqrt'`. Default: 10. */
  bins: number | ArrayInput | (typeof BIN_RULES)[number];
  /** Where equal bins start and end. Default: the data's extremes. */
  range: readonly [number, number] | NDArray | TypedArray;
  /** Scale the counts so that the area under them is 1. Default: false. */
  density: boolean;
  /** What each value adds to its bin. Default: 1. */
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
  Bins extends number | bigint | string | undefined ? ResultRules['mean'][DTypeOf<A>] : DTypeOf<Bins>
>;

export type HistogramCall<T extends Timing> = <
  A extends ArrayInput,
  const O extends Takes<T, HistogramOptions> = NoOptions,
>(
  a: A,
  options?: Only<O, Takes<T, HistogramOptions>> & Takes<T, HistogramOptions>,
) => Gives<T, [counts: Counts<O>, edges: Edges<A, Given<O, 'bins'>>]>;

/**
 * How many values fall in each bin. A bin includes its lower edge, and the last one its upper edge too.
 *
 * @param a The array.
 * @returns `[counts, edges]`. The counts are int64 unless there are weights or `density`.
 * @throws {ValueError} If the range is not finite, or the edges do not ascend.
 * @example
 * np.histogram([1, 2, 2, 4], { bins: 3 }); // => [[1n, 2n, 1n], [1, 2, 3, 4]]
 * @see numpy.histogram
 */
export const histogram: Heavy<'histogram', HistogramCall<'now'>, HistogramCall<'later'>> = define(
  {
    name: 'histogram',
    args: ['a'],
    options: ['bins', 'range', 'density', 'weights'],
    relevant: ['a', 'bins', 'weights'],
    probes: wholeArrayProbes,
  },
  makeHistogram,
);
