import type { ArrayInput, CommonDType } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toOrderedView } from '../../args/operands.js';
import { toFlag, type Options } from '../../args/options.js';
import { distinct } from '../../compute/ordering/distinct.js';
import { compare } from '../../compute/elementwise/elementwise.js';
import { truePositions } from '../../compute/indexing/indices.js';
import { joinAlong } from '../../compute/indexing/join.js';
import { sorted } from '../../compute/ordering/sorting.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { define } from '../../dispatch/define.js';
import { scalarView } from '../../memory/allocate.js';
import { flatRun, reshaped } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { BOOL } from '../../view/dtypes.js';
import { neighbours } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';

/** The values of an ascending array that equal neither neighbour. */
function unrepeated(values: View): View {
  if (values.size === 0) return values;
  const end = reshaped(scalarView(true, BOOL, 'ar1'), [1]);
  const differs = joinAlong([end, compare('notEqual', ...neighbours(values)), end], 0);
  return takeAlong(values, truePositions(mapped('logicalAnd', BOOL, ...neighbours(differs))));
}

type Setxor1dCall<T extends Timing> = <A extends ArrayInput, B extends ArrayInput>(
  ar1: A,
  ar2: B,
  options?: Takes<T, Optional<{ assumeUnique: boolean }>>,
) => Gives<T, NDArray<CommonDType<A, B>>>;

/**
 * The distinct values that are in one of two arrays, and not in both.
 *
 * @param ar1 The first array.
 * @param ar2 The second.
 * @param options.assumeUnique Takes each array to have no repeats, which is quicker. Default: false.
 * @returns An ascending array of the common dtype.
 * @throws {TypeError} If an array has dtype `object`.
 * @example
 * np.setxor1d([3, 1, 3], [2, 3]); // => [1, 2]
 * @see numpy.setxor1d
 */
export const setxor1d: Heavy<'setxor1d', Setxor1dCall<'now'>, Setxor1dCall<'later'>> = define(
  {
    name: 'setxor1d',
    args: ['ar1', 'ar2'],
    options: ['assumeUnique'],
    relevant: ['ar1', 'ar2'],
    probes: ({ matrix, other }) => [[matrix, other]],
  },
  (first: unknown, second: unknown, options: Options) => {
    const arrays = [flatRun(toOrderedView(first, 'ar1')), flatRun(toOrderedView(second, 'ar2'))];
    const sets = toFlag(options.assumeUnique, 'assumeUnique')
      ? arrays
      : arrays.map((array) => distinct(array));
    return wrap(unrepeated(sorted(joinAlong(sets, 0))));
  },
);
