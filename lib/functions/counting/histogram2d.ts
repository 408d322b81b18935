import * as engine from '../../addon/engine.js';
import type { ArrayInput } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import { toFlag, type Options } from '../../args/options.js';
import { describe, expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { toEdges, toWeights } from '../../families/bins.js';
import { flatPositions } from '../../compute/indexing/scatter.js';
import { findPlaces } from '../../compute/ordering/sorting.js';
import { define } from '../../dispatch/define.js';
import { allocateZeros } from '../../memory/allocate.js';
import { asDType, copyOf, reshaped } from '../../memory/copying.js';
import { folded, mapped } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { FLOAT64, INT64 } from '../../view/dtypes.js';
import { neighbours, withNewAxis } from '../../view/reshaping.js';
import { sliceView } from '../../view/slicing.js';
import { checkedSize, sameShape } from '../../view/view.js';

type Histogram2dOptions = Optional<{
  /** A count or edges for both coordinates, or a list of two such, one for each. Default: 10. */
  bins: number | ArrayInput;
  /** Where equal bins start and end, for each coordinate. Default: the data's extremes. */
  range: readonly (readonly [number, number] | null)[];
  /** Scales the counts so that the volume under them is 1. Default: false. */
  density: boolean;
  /** What each point adds to its cell. Default: 1. */
  weights: ArrayInput;
}>;

type Histogram2dCall<T extends Timing> = (
  x: ArrayInput,
  y: ArrayInput,
  options?: Takes<T, Histogram2dOptions>,
) => Gives<T, [counts: NDArray<'float64'>, xEdges: NDArray<'float64'>, yEdges: NDArray<'float64'>]>;

/**
 * How many points fall in each cell of a grid.
 *
 * @param x The points' first coordinates.
 * @param y Their second ones.
 * @returns `[counts, xEdges, yEdges]`, all float64. The counts have a row for each bin of `x`.
 * @throws {ValueError} If the lengths differ, or a range is not finite.
 * @example
 * np.histogram2d([0, 1, 1], [0, 0, 4], { bins: 2 })[0]; // => [[1, 0], [1, 1]]
 * @see numpy.histogram2d
 */
export const histogram2d: Heavy<'histogram2d', Histogram2dCall<'now'>, Histogram2dCall<'later'>> = define(
  {
    name: 'histogram2d',
    args: ['x', 'y'],
    options: ['bins', 'range', 'density', 'weights'],
    relevant: ['x', 'y', 'weights'],
    probes: ({ vector }) => [[vector, vector]],
  },
  (first: unknown, second: unknown, options: Options) => {
    const points = [toNumericView(first, 'x'), toNumericView(second, 'y')].map((view) =>
      asDType(view, FLOAT64),
    );
    if (points[0].shape.length !== 1 || !sameShape(points[0].shape, points[1].shape))
      throw new ValueError(
        expected(
          'y',
          'one axis, as long as x',
          `shapes ${points.map(({ shape }) => formatShape(shape)).join(' and ')}`,
        ),
      );
    const { bins, range } = options;
    if (range !== undefined && !(Array.isArray(range) && range.length === 2))
      throw typeError(expected('range', 'a range for each coordinate', describe(range)));
    const edges = points.map((values, i) =>
      asDType(
        toEdges(values, {
          bins: Array.isArray(bins) && bins.length === 2 ? bins[i] : bins,
          range: range?.[i] ?? undefined,
        }),
        FLOAT64,
      ),
    );
    // A bin at each end takes what is outside. The last edge belongs to the bin before it.
    const shape = edges.map(({ size }) => size + 1);
    const places = points.map((values, i) =>
      mapped(
        'subtract',
        INT64,
        findPlaces(edges[i], values, true),
        mapped('equal', FLOAT64, values, sliceView(edges[i], [-1])),
      ),
    );
    const totals = engine.tally(
      allocateZeros([checkedSize(shape)], FLOAT64),
      flatPositions(places, [shape[1], 1]),
      undefined,
      toWeights(options.weights, points[0]),
    );
    let counts = copyOf(sliceView(reshaped(totals, shape), ['1:-1', '1:-1']));
    if (toFlag(options.density, 'density')) {
      const [heights, widths] = edges.map((each) =>
        mapped('subtract', FLOAT64, ...neighbours(each).reverse()),
      );
      counts = [withNewAxis(heights, 1), widths, folded('sum', FLOAT64, counts)].reduce(
        (rest, divisor) => mapped('divide', FLOAT64, rest, divisor),
        counts,
      );
    }
    return [counts, ...edges].map(wrap);
  },
);
