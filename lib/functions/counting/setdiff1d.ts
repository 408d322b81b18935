import type { ArrayInput } from '../../../types/arrays.js';
import type { Moving } from '../../../types/functions.js';
import type { Optional } from '../../../types/options.js';
import { wrap } from '../../args/brand.js';
import { toOrderedView } from '../../args/operands.js';
import { toFlag, type Options } from '../../args/options.js';
import { distinct } from '../../compute/ordering/distinct.js';
import { truePositions } from '../../compute/indexing/indices.js';
import { isIn } from '../../compute/ordering/sets.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { define } from '../../dispatch/define.js';
import { flatRun } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import { BOOL } from '../../view/dtypes.js';

/**
 * The distinct values of one array that are not in another.
 *
 * @param ar1 The values to keep.
 * @param ar2 The values to leave out.
 * @param options.assumeUnique Takes `ar1` to have no repeats, and keeps its order. Default: false.
 * @returns An ascending array of `ar1`'s dtype.
 * @throws {TypeError} If the array has dtype `object`.
 * @example
 * np.setdiff1d([3, 1, 2, 3], [2]); // => [1, 3]
 * @see numpy.setdiff1d
 */
export const setdiff1d: Moving<'setdiff1d', [ar2: ArrayInput], Optional<{ assumeUnique: boolean }>> = define(
  {
    name: 'setdiff1d',
    args: ['ar1', 'ar2'],
    options: ['assumeUnique'],
    relevant: ['ar1', 'ar2'],
    probes: ({ vector, of }) => [[of([0, 1, 1, 3, 8]), vector]],
  },
  (first: unknown, second: unknown, options: Options) => {
    const [ar1, ar2] = [toOrderedView(first, 'ar1'), toOrderedView(second, 'ar2')];
    const candidates = toFlag(options.assumeUnique, 'assumeUnique') ? flatRun(ar1) : distinct(ar1);
    return wrap(takeAlong(candidates, truePositions(mapped('logicalNot', BOOL, isIn(candidates, ar2)))));
  },
);
