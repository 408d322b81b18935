import type { ArrayInput, CommonDType } from '../../../types/arrays.js';
import type { Gives, OnlySignal, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toOrderedView } from '../../args/operands.js';
import { distinct } from '../../compute/ordering/distinct.js';
import { joinAlong } from '../../compute/indexing/join.js';
import { define } from '../../dispatch/define.js';
import { flatRun } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type Union1dCall<T extends Timing> = <A extends ArrayInput, B extends ArrayInput>(
  ar1: A,
  ar2: B,
  ...options: OnlySignal<T>
) => Gives<T, NDArray<CommonDType<A, B>>>;

/**
 * The distinct values that are in either of two arrays.
 *
 * @param ar1 The first array.
 * @param ar2 The second.
 * @returns An ascending array of the common dtype.
 * @example
 * np.union1d([3, 1], [2, 3]); // => [1, 2, 3]
 * @see numpy.union1d
 */
export const union1d: Heavy<'union1d', Union1dCall<'now'>, Union1dCall<'later'>> = define(
  {
    name: 'union1d',
    args: ['ar1', 'ar2'],
    relevant: ['ar1', 'ar2'],
    probes: ({ matrix, other }) => [[matrix, other]],
  },
  (first: unknown, second: unknown) =>
    wrap(
      distinct(joinAlong([flatRun(toOrderedView(first, 'ar1')), flatRun(toOrderedView(second, 'ar2'))], 0)),
    ),
);
