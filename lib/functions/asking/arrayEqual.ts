import type { ArrayInput } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { toView } from '../../args/operands.js';
import { toFlag, type Options } from '../../args/options.js';
import { compare } from '../../compute/elementwise/elementwise.js';
import { countTrue } from '../../compute/numeric/fold-all.js';
import { define } from '../../dispatch/define.js';
import { flatRun } from '../../memory/copying.js';
import { mapped, missingIn } from '../../memory/mapping.js';
import { BOOL, OBJECT } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { sameShape } from '../../view/view.js';

type ArrayEqualOptions = Optional<{
  /** Whether NaN equals NaN. Default: false. */
  equalNan: boolean;
}>;

type ArrayEqualCall<T extends Timing> = (
  a1: ArrayInput,
  a2: ArrayInput,
  options?: Takes<T, ArrayEqualOptions>,
) => Gives<T, boolean>;

/**
 * Whether two arrays have the same shape and the same values.
 *
 * @param a1 The first array.
 * @param a2 The second.
 * @returns A boolean.
 * @example
 * np.arrayEqual([1, 2], [1n, 2n]); // => true
 * @see numpy.array_equal
 */
export const arrayEqual: Heavy<'arrayEqual', ArrayEqualCall<'now'>, ArrayEqualCall<'later'>> = define(
  {
    name: 'arrayEqual',
    args: ['a1', 'a2'],
    options: ['equalNan'],
    relevant: ['a1', 'a2'],
    probes: ({ matrix, other }) => [
      [matrix, other],
      [matrix, matrix],
    ],
  },
  (first: unknown, second: unknown, options: Options) => {
    const [a, b] = [toView(first, 'a1'), toView(second, 'a2')];
    const equalNan = toFlag(options.equalNan, 'equalNan');
    if (!sameShape(a.shape, b.shape)) return false;
    if (a.dtype === OBJECT || b.dtype === OBJECT) {
      const [items, others] = [a, b].map((view) => toNested(flatRun(view)) as unknown[]);
      return items.every((item, i) => item === others[i] || (equalNan && Object.is(item, others[i])));
    }
    const differing = countTrue(compare('notEqual', a, b));
    const [gaps, otherGaps] = equalNan && differing > 0 ? [missingIn(a), missingIn(b)] : [];
    return differing === (gaps && otherGaps ? countTrue(mapped('logicalAnd', BOOL, gaps, otherGaps)) : 0);
  },
);
