import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { Scalar } from '../../../types/dtypes.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { toCount } from '../../args/options.js';
import { randomOrder, shuffledRows } from '../../compute/random.js';
import { defineUndispatched } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { isScalar } from '../../view/elements.js';

/**
 * The rows of an array, or the numbers from 0, in random order.
 *
 * @param x An array, or how many numbers.
 * @returns A copy of the array, or an int64 array.
 * @example
 * np.sort(np.random.permutation(3)); // => [0n, 1n, 2n]
 * @see numpy.random.permutation
 */
export const permutation: <A extends ArrayInput>(x: A) => NDArray<A extends Scalar ? 'int64' : DTypeOf<A>> =
  defineUndispatched({ name: 'random.permutation', args: ['x'] }, (x: unknown) =>
    wrap(isScalar(x) ? randomOrder(toCount(x, 'x')) : shuffledRows(toView(x, 'x'), 'x')),
  );
