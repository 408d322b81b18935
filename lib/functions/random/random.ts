import type { DrawsStandard } from '../../../types/random.js';
import { drawRandom } from '../../compute/random/draws.js';
import { defineSharedDraw } from '../../families/random.js';

/**
 * Uniform values from 0 up to but not including 1.
 *
 * @param [size] The same as the option.
 * @param options.size The result's shape. Default: none.
 * @returns A float64 array, or a number if there is no `size`.
 * @example
 * np.random.random([2, 3]).shape; // => [2, 3]
 * @see numpy.random.random
 */
export const random: DrawsStandard = defineSharedDraw(
  { name: 'random.random', args: [], optional: 1, options: ['size'] },
  drawRandom,
);
