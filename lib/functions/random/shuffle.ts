import type { Out } from '../../../types/arrays.js';
import { shuffleInPlace } from '../../compute/random/sampling.js';
import { defineSharedDraw } from '../../families/random.js';

/**
 * Puts the rows of an array, or the items of a list, in random order, in place.
 *
 * @param x The array or list.
 * @returns Nothing.
 * @example
 * const a = np.arange(3);
 * np.random.shuffle(a);
 * np.sort(a); // => [0, 1, 2]
 * @see numpy.random.shuffle
 */
export const shuffle: (x: Out | unknown[]) => void = defineSharedDraw(
  { name: 'random.shuffle', args: ['x'] },
  shuffleInPlace,
);
