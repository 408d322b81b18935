import type { DrawsUniform } from '../../../types/random.js';
import { drawUniform } from '../../compute/random/draws.js';
import { defineSharedDraw } from '../../families/random.js';

/**
 * Uniform values from `low` up to `high`.
 *
 * @param [low] The same as the option.
 * @param [high] The same as the option.
 * @param [size] The same as the option.
 * @param options.low The lower bound. Default: 0.
 * @param options.high The upper bound. Default: 1.
 * @param options.size The result's shape. Default: that of the bounds.
 * @returns An array, or a JS scalar if the bounds are JS scalars and there is no `size`.
 * @throws {OverflowError} If the range is not finite.
 * @example
 * np.random.uniform(5, 6, [4]).shape; // => [4]
 * @see numpy.random.uniform
 */
export const uniform: DrawsUniform = defineSharedDraw(
  { name: 'random.uniform', args: [], optional: 3, options: ['low', 'high', 'size'] },
  drawUniform,
);
