import type { ArrayInput, Axes, DTypeOf, Only, Reduced } from '../../../types/arrays.js';
import type { Promote, ResultRules } from '../../../types/dtypes.js';
import type { CountOptions, Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { isAbsent } from '../../args/axes.js';
import { toNumericView, toView } from '../../args/operands.js';
import { toFlag, type Options } from '../../args/options.js';
import { expected, ValueError } from '../../base/errors.js';
import { countTerms } from '../../folds/moments.js';
import { countTrue } from '../../compute/numeric/fold-all.js';
import { foldInto, parseReducing, toResult, type Reducing } from '../../folds/reduce.js';
import { weightsAlong } from '../../folds/weights.js';
import { define } from '../../dispatch/define.js';
import { reductionProbes } from '../../families/probes.js';
import { allocate } from '../../memory/allocate.js';
import { asDType, copyInto } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { BOOL, computedAs, FLOAT64, floatOf, promote, type DTypeInfo } from '../../view/dtypes.js';
import type { View } from '../../view/view.js';
import * as engine from '../../addon/engine.js';

export type AverageOptions = Omit<CountOptions, 'window' | 'where'> &
  Optional<{
    /** The weight of each element, or of each position along the axes. Default: all equal. */
    weights: ArrayInput;
    /** Give the total weight too. Default: false. */
    returned: boolean;
  }>;

type Averaged<A, O> = Reduced<
  ResultRules['mean'][O extends { weights: infer W }
    ? Promote<ResultRules['mean'][DTypeOf<A>], DTypeOf<W>>
    : DTypeOf<A>],
  O
>;

export interface AverageCalls<T extends Timing> {
  <A extends ArrayInput>(a: A, axis?: null): Gives<T, number>;
  <A extends ArrayInput>(a: A, axis: Axes): Gives<T, NDArray<ResultRules['mean'][DTypeOf<A>]>>;
  <A extends ArrayInput, const O extends Takes<T, AverageOptions>>(
    a: A,
    options: Only<O, Takes<T, AverageOptions>> & Takes<T, AverageOptions>,
  ): Gives<T, O extends { returned: true } ? [Averaged<A, O>, Averaged<A, O>] : Averaged<A, O>>;
}

function sumOf(call: Reducing, terms: View, work: DTypeInfo): View {
  const totals = allocate(call.shape, work);
  foldInto(totals, { ...call, a: terms }, { op: 'sum', work });
  return totals;
}

function unweighted(call: Reducing): [means: View, totals: View] {
  const work = computedAs(floatOf(call.a.dtype));
  const [sums, counts] = [sumOf(call, call.a, work), countTerms(call, false)];
  return [engine.map('divide', FLOAT64, sums, [sums, counts]), copyInto(allocate(call.shape, work), counts)];
}

function weighted(call: Reducing, weights: View): [means: View, totals: View] {
  const { a } = call;
  const work = computedAs(promote(floatOf(a.dtype), weights.dtype));
  const totals = sumOf(call, weights, work);
  // An empty group gets NaN.
  const isZero = mapped('less', BOOL, totals, call.grouping ? countTerms(call, false) : true);
  if (countTrue(isZero) > 0) throw new ValueError(expected('weights', 'a total other than zero', 'zero'));
  const sums = sumOf(call, engine.map('multiply', work, allocate(a.shape, work), [a, weights]), work);
  return [engine.map('divide', work, sums, [sums, totals]), totals];
}

/**
 * The weighted mean. Without weights it is `mean`.
 *
 * @param a The array.
 * @returns A float result of the common dtype of the array and the weights. With `returned`, a list of it
 * and the total weight.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If the weights have another shape, or add up to zero.
 * @example
 * np.average([10, 20], { weights: [3, 1] }); // => 12.5
 * @see numpy.average
 */
export const average: Heavy<'average', AverageCalls<'now'>, AverageCalls<'later'>> = define(
  {
    name: 'average',
    args: ['a'],
    options: ['axis', 'weights', 'returned', 'keepdims', 'by'],
    bare: 'axis',
    relevant: ['a', 'weights'],
    probes: reductionProbes('matrix'),
  },
  (a: unknown, options: Options) => {
    const call = parseReducing(toNumericView(a, 'a'), options, options.axis, true);
    const returned = toFlag(options.returned, 'returned');
    const [means, totals] =
      options.weights === undefined
        ? unweighted(call)
        : weighted(
            call,
            weightsAlong(call, options.weights, !isAbsent(options.axis) || call.grouping !== undefined),
          );
    const dtype = promote(
      floatOf(call.a.dtype),
      options.weights === undefined ? BOOL : toView(options.weights, 'weights').dtype,
    );
    const [first, second] = [means, totals].map((view) => toResult(call, asDType(view, dtype)));
    return returned ? [first, second] : first;
  },
);
