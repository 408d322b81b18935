import type { DrawsNormal } from '../../../types/random.js';
import { drawNormal } from '../../compute/random/draws.js';
import { defineSharedDraw } from '../../families/random.js';

/**
 * Values from a normal distribution. Their last bit rests on the C library's `log`, as NumPy's does.
 *
 * @param [loc] The same as the option.
 * @param [scale] The same as the option.
 * @param [size] The same as the option.
 * @param options.loc The mean. Default: 0.
 * @param options.scale The standard deviation. Default: 1.
 * @param options.size The result's shape. Default: that of the parameters.
 * @returns An array, or a JS scalar if the parameters are JS scalars and there is no `size`.
 * @throws {ValueError} If `scale` is negative.
 * @example
 * np.random.normal(50, 10, [4]).shape; // => [4]
 * @see numpy.random.normal
 */
export const normal: DrawsNormal = defineSharedDraw(
  { name: 'random.normal', args: [], optional: 3, options: ['loc', 'scale', 'size'] },
  drawNormal,
);
