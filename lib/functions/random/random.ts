import type { Shape } from '../../../types/arrays.js';
import { toShape } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { either, type Options } from '../../args/options.js';
import { uniformValues } from '../../compute/random.js';
import { defineUndispatched } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { NO_AXES } from '../../view/view.js';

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
export const random: { (): number; (size: Shape | { size: Shape }): NDArray<'float64'> } = defineUndispatched(
  { name: 'random.random', args: [], optional: 1, options: ['size'] },
  (given: unknown, options: Options) => {
    const size = either(given, options, 'size');
    return size === undefined ? uniformValues(NO_AXES).at(0) : wrap(uniformValues(toShape(size, 'size')));
  },
);
