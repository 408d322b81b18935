import type { DrawsIntegers } from '../../../types/random.js';
import { drawIntegers } from '../../compute/random/draws.js';
import { defineSharedDraw } from '../../families/random.js';

/**
 * Whole numbers from `low` up to but not including `high`, each as likely as the next.
 *
 * @param low The least value; or with no `high`, the bound above values that start at 0.
 * @param [high] The same as the option.
 * @param [size] The same as the option.
 * @param options.high The bound above the values. Default: none.
 * @param options.size The result's shape. Default: that of the parameters.
 * @param options.dtype An integer dtype, or bool. Default: int64.
 * @returns An array, or a JS scalar if the parameters are JS scalars and there is no `size`.
 * @throws {ValueError} If `high` is not above `low`, or the dtype does not hold the range.
 * @example
 * np.random.randint(5, 6, 2); // => [5n, 5n]
 * @see numpy.random.randint
 */
export const randint: DrawsIntegers = defineSharedDraw(
  { name: 'random.randint', args: ['low'], optional: 2, options: ['high', 'size', 'dtype'] },
  drawIntegers,
);
