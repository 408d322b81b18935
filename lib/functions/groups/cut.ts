import type { ArrayInput, TimeInput } from '../../../types/arrays.js';
import type { CategoriesOf, KeyColumn } from '../../../types/keys.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toOrderedView, viewOfOperand } from '../../args/operands.js';
import { toFlag, type Options } from '../../args/options.js';
import { expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { compare } from '../../compute/elementwise/elementwise.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { withCategories, withMissingCategory } from '../../compute/keys/key-sets.js';
import { KEY, withoutUnused, type Key } from '../../compute/keys/key.js';
import { toKey } from '../../compute/keys/to-key.js';
import { listOf } from '../../compute/listing/lists.js';
import { castLosslessly } from '../../compute/numeric/exact-casts.js';
import { countTrue, foldAll } from '../../compute/numeric/fold-all.js';
import { findPlaces } from '../../compute/ordering/sorting.js';
import { toTimeOperand } from '../../compute/times/time-arithmetic.js';
import { define } from '../../dispatch/define.js';
import { Categorical } from '../../ndarray/categorical.js';
import { FLOAT64, INT32, isTime, Kind } from '../../view/dtypes.js';
import { neighbours } from '../../view/reshaping.js';
import { View, viewOfStorage } from '../../view/view.js';

type CutOptions<Labels> = Optional<{
  /** A distinct value for each bin. Default: texts such as `'(0, 10]'`. */
  labels: Labels;
  /** Whether a bin includes its upper edge rather than its lower one. Default: true. */
  right: boolean;
}>;

type CutCall<T extends Timing> = <Labels extends KeyColumn = string[]>(
  a: ArrayInput,
  edges: TimeInput,
  options?: Takes<T, CutOptions<Labels>>,
) => Gives<T, Categorical<CategoriesOf<Labels>>>;

function toEdges(given: unknown, { dtype }: View): View {
  const edges = toOrderedView(
    wrap(viewOfOperand(toTimeOperand(given, 'edges', dtype), FLOAT64, 'edges')),
    'edges',
  );
  if (edges.shape.length !== 1 || edges.size < 2)
    throw new ValueError(expected('edges', 'a list of two or more', `shape ${formatShape(edges.shape)}`));
  if ((isTime(dtype) || isTime(edges.dtype)) && dtype.kind !== edges.dtype.kind)
    throw typeError(expected('edges', `values that compare with ${dtype.name}`, edges.dtype.name));
  if (countTrue(compare('less', ...neighbours(edges))) === edges.size - 1) return edges;
  throw new ValueError(expected('edges', 'values that ascend', 'some that do not'));
}

function intervalsOf(edges: View, right: boolean): string[] {
  const unit = edges.dtype.kind === Kind.Timedelta ? (edges.dtype.unit as string) : '';
  const words = listOf(edges, isTime(edges.dtype)).map((edge) => String(edge) + unit);
  return words.slice(1).map((upper, i) => (right ? `(${words[i]}, ${upper}]` : `[${words[i]}, ${upper})`));
}

/** It has a row for each bin. */
function toLabels(given: unknown, bins: number): Key {
  const labels = withoutUnused(toKey(given, 'labels'));
  if (labels.codes.size !== bins || labels.count !== bins)
    throw new ValueError(
      expected(
        'labels',
        `${bins} distinct values, one for each bin`,
        `${labels.count} among ${labels.codes.size}`,
      ),
    );
  return withCategories(labels, { [KEY]: labels });
}

/** Integers have no missing value, so they become floats. */
function withGaps(labels: Key): [Key, number] {
  const wider = withMissingCategory(labels);
  if (wider) return wider;
  const floats = labels.categories instanceof View && castLosslessly(labels.categories, FLOAT64);
  if (floats) return withGaps({ ...labels, categories: floats });
  throw typeError('labels: some values are in no bin, and these labels have no missing value');
}

/**
 * The bin that each value falls in, as a key.
 *
 * @param a 1-D numbers or times.
 * @param edges Two or more that ascend. They may be infinite, or for times be text.
 * @returns A Categorical with a category for each bin, in the bins' order. A value in none of them is missing.
 * @throws {ValueError} If the edges do not ascend, or the labels are not one for each bin.
 * @example
 * np.cut([3, 18, 70, -1], [0, 18, 65, Infinity], { labels: ['child', 'adult', 'old'], right: false }).tolist(); // => ['child', 'adult', 'old', null]
 * @see pandas.cut
 */
export const cut: Heavy<'cut', CutCall<'now'>, CutCall<'later'>> = define(
  { name: 'cut', args: ['a', 'edges'], options: ['labels', 'right'], relevant: ['a', 'edges'], probes: null },
  (value: unknown, givenEdges: unknown, options: Options) => {
    const a = toOrderedView(value, 'a');
    if (a.shape.length !== 1)
      throw new ValueError(expected('a', 'one axis', `shape ${formatShape(a.shape)}`));
    const [edges, right] = [toEdges(givenEdges, a), toFlag(options.right, 'right', true)];
    const bins = edges.size - 1;
    const labels = toLabels(options.labels ?? intervalsOf(edges, right), bins);
    // NaN and NaT go after the last edge.
    const places = findPlaces(edges, a, !right);
    const hasGaps = a.size > 0 && (foldAll('min', places) === 0n || Number(foldAll('max', places)) > bins);
    const [key, missing] = hasGaps ? withGaps(labels) : [labels, 0];
    const codes = Int32Array.from({ length: bins + 2 }, (_, place) =>
      place > 0 && place <= bins ? place - 1 : missing,
    );
    return new Categorical({ ...key, codes: takeAlong(viewOfStorage(codes, INT32), places) });
  },
);
