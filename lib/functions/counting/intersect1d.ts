import type { ArrayInput, AsOptions, Checked, CommonDType, Given } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toOrderedView } from '../../args/operands.js';
import { toFlag, type Options } from '../../args/options.js';
import { distinct } from '../../compute/ordering/distinct.js';
import { truePositions } from '../../compute/indexing/indices.js';
import { isIn } from '../../compute/ordering/sets.js';
import { findPlaces, stableOrder } from '../../compute/ordering/sorting.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { define } from '../../dispatch/define.js';
import { asDType, flatRun } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { promote } from '../../view/dtypes.js';
import type { View } from '../../view/view.js';

type Intersect1dOptions = Optional<{
  /** Gives the positions too. Default: false. */
  returnIndices: boolean;
  /** It changes nothing here. Default: false. */
  assumeUnique: boolean;
}>;

type Intersect1dCall<T extends Timing> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends Takes<T, Intersect1dOptions> | undefined = undefined,
>(
  ar1: A,
  ar2: B,
  options?: Checked<O, Takes<T, Intersect1dOptions>>,
) => Gives<
  T,
  Given<AsOptions<O>, 'returnIndices'> extends true
    ? [NDArray<CommonDType<A, B>>, NDArray<'int64'>, NDArray<'int64'>]
    : NDArray<CommonDType<A, B>>
>;

/**
 * The distinct values that two arrays share.
 *
 * @param ar1 The first array.
 * @param ar2 The second.
 * @returns An ascending array of the common dtype. With `returnIndices`, a list of it and where each value
 * first occurs in each array.
 * @example
 * np.intersect1d([3, 1, 2, 3], [3, 4, 1]); // => [1, 3]
 * @see numpy.intersect1d
 */
export const intersect1d: Heavy<'intersect1d', Intersect1dCall<'now'>, Intersect1dCall<'later'>> = define(
  {
    name: 'intersect1d',
    args: ['ar1', 'ar2'],
    options: ['returnIndices', 'assumeUnique'],
    relevant: ['ar1', 'ar2'],
    probes: ({ matrix, other }) => [[matrix, other]],
  },
  (first: unknown, second: unknown, options: Options) => {
    const arrays = [flatRun(toOrderedView(first, 'ar1')), flatRun(toOrderedView(second, 'ar2'))];
    toFlag(options.assumeUnique, 'assumeUnique');
    const candidates = distinct(arrays[0]);
    const shared = takeAlong(candidates, truePositions(isIn(candidates, arrays[1])));
    const values = wrap(asDType(shared, promote(arrays[0].dtype, arrays[1].dtype)));
    if (!toFlag(options.returnIndices, 'returnIndices')) return values;
    const firstPlaces = (array: View): View => {
      const order = stableOrder(array);
      return takeAlong(order, findPlaces(takeAlong(array, order), shared, false));
    };
    return [values, ...arrays.map(firstPlaces).map(wrap)];
  },
);
