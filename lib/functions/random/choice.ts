import type { DrawsChoice } from '../../../types/random.js';
import { drawChoice } from '../../compute/random/sampling.js';
import { defineSharedDraw } from '../../families/random.js';

/**
 * A random sample from a 1-D array.
 *
 * @param a The array, or a count n for the numbers from 0 to n - 1.
 * @param [size] The same as the option.
 * @param options.size The result's shape. Default: none, for one element.
 * @param options.replace Whether an element can be drawn again. Default: true.
 * @param options.p The probability of each element. Default: all equal.
 * @returns An array of `a`'s dtype, or a JS scalar if there is no `size`.
 * @throws {ValueError} If `p` does not add up to 1, or too many distinct elements are asked for.
 * @example
 * np.sort(np.random.choice([7, 8], 2, { replace: false })); // => [7, 8]
 * @see numpy.random.choice
 */
export const choice: DrawsChoice = defineSharedDraw(
  { name: 'random.choice', args: ['a'], optional: 1, options: ['size', 'replace', 'p'] },
  drawChoice,
);
