// The edges and weights of histograms.

import { isList, unwrapShort } from '../args/axes.js';
import { toNumericView } from '../args/operands.js';
import { toChoice, toCount, toNumber, unwrapNumber, type Options } from '../args/options.js';
import { describe, expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { asDType, copyOf } from '../memory/copying.js';
import { FLOAT64, floatOf } from '../view/dtypes.js';
import { isScalar } from '../view/elements.js';
import { roundedTo } from '../view/exactness.js';
import { neighbours } from '../view/reshaping.js';
import { sameShape, type View } from '../view/view.js';
import { BIN_RULES, binsByRule } from './bin-rules.js';
import { compare } from '../compute/elementwise/elementwise.js';
import { evenlySpaced } from '../compute/numeric/ranges.js';
import { foldAll } from '../compute/numeric/fold-all.js';

export function toWeights(value: unknown, values: View): View | undefined {
  if (value === undefined) return undefined;
  const weights = toNumericView(value, 'weights');
  if (sameShape(weights.shape, values.shape)) return weights;
  throw new ValueError(expected('weights', `shape ${formatShape(values.shape)}`, formatShape(weights.shape)));
}

function toRange(a: View, given: unknown): number[] {
  const range = unwrapShort(given);
  if (range === undefined)
    return a.size === 0 ? [0, 1] : [Number(foldAll('min', a)), Number(foldAll('max', a))];
  if (!isList(range) || range.length !== 2)
    throw typeError(expected('range', 'a list of a lowest and a highest value', describe(range)));
  return [toNumber(range[0], 'range'), toNumber(range[1], 'range')];
}

/** `bins` is a count, or the name of a rule that finds one. */
function evenEdges(a: View, given: unknown, range: unknown): View {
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
  // Bounds found in the data have its dtype, and NumPy then spaces the edges in that.
  const spacing = range === undefined && a.size > 0 ? dtype : FLOAT64;
  if (lowest === highest)
    [lowest, highest] = [lowest - 0.5, highest + 0.5].map((bound) => roundedTo(spacing, bound));
  const bins =
    typeof given === 'string'
      ? binsByRule(toChoice(given, 'bins', BIN_RULES), a, lowest, highest)
      : toCount(given, 'bins', 1);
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

export function toEdges(a: View, { bins = 10, range, weights }: Options): View {
  if (typeof bins === 'string' && weights !== undefined)
    throw typeError('bins: a rule does not go with weights; give a count or edges');
  return isScalar(unwrapNumber(bins)) || typeof bins === 'string'
    ? evenEdges(a, bins, range)
    : givenEdges(bins);
}
