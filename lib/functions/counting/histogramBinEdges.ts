import type { ArrayInput, AsOptions, Checked, DTypeOf } from '../../../types/arrays.js';
import type { ResultRules } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import type { BIN_RULES } from '../../families/bin-rules.js';
import { toEdges, toWeights } from '../../families/bins.js';
import { define } from '../../dispatch/define.js';
import { wholeArrayProbes } from '../../families/probes.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type HistogramBinEdgesOptions = Optional<{
  /** How many equal bins, their edges, or a rule: `'auto'`, `'fd'`, `'doane'`, `'scott'`, `'stone'`, `'rice'`, `'sturges'` or `'sqrt'`. Default: 10. */
  bins: number | ArrayInput | (typeof BIN_RULES)[number];
  /** Where equal bins start and end. Default: the data's extremes. */
  range: readonly [number, number];
  /** They change nothing, but are checked. Default: none. */
  weights: ArrayInput;
}>;

type HistogramBinEdgesCall<T extends Timing> = <
  A extends ArrayInput,
  const O extends Takes<T, HistogramBinEdgesOptions> | undefined = undefined,
>(
  a: A,
  options?: Checked<O, Takes<T, HistogramBinEdgesOptions>>,
) => Gives<
  T,
  NDArray<
    AsOptions<O> extends { bins: infer Edges extends object }
      ? DTypeOf<Edges>
      : ResultRules['mean'][DTypeOf<A>]
  >
>;

/**
 * The edges that `histogram` would use.
 *
 * @param a The array.
 * @returns A 1-D array.
 * @throws {ValueError} If the range is not finite, or the edges do not ascend.
 * @example
 * np.histogramBinEdges([0, 1, 2, 6], { bins: 'sqrt' }); // => [0, 3, 6]
 * @see numpy.histogram_bin_edges
 */
export const histogramBinEdges: Heavy<
  'histogramBinEdges',
  HistogramBinEdgesCall<'now'>,
  HistogramBinEdgesCall<'later'>
> = define(
  {
    name: 'histogramBinEdges',
    args: ['a'],
    options: ['bins', 'range', 'weights'],
    relevant: ['a', 'bins'],
    probes: wholeArrayProbes,
  },
  (value: unknown, options: Options) => {
    const a = toNumericView(value, 'a');
    toWeights(options.weights, a);
    return wrap(toEdges(a, options));
  },
);
