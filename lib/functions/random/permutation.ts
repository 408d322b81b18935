import type { DrawsPermutation } from '../../../types/random.js';
import { drawPermutation } from '../../compute/random/sampling.js';
import { defineSharedDraw } from '../../families/random.js';

/**
 * The rows of an array, or the numbers from 0, in random order.
 *
 * @param x An array, or how many numbers.
 * @returns A copy of the array, or an int64 array.
 * @example
 * np.sort(np.random.permutation(3)); // => [0n, 1n, 2n]
 * @see numpy.random.permutation
 */
export const permutation: DrawsPermutation = defineSharedDraw(
  { name: 'random.permutation', args: ['x'] },
  drawPermutation,
);
